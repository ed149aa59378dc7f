// The regions of AAL (Tzourio-Mazoyer et al. 2002) and of Desikan et al. (2006), and the lobe that each is given here.
// The lobes are model-labelled: they follow the regions' names, and are not the atlases' own.
import {labelKey, numbersOf, withoutAffixes} from "../networks/labels.js";
import {splitSide} from "./hemispheres.js";
import {type Hemisphere, UNASSIGNED} from "./node.js";

export interface Anatomy {
  atlas: "AAL" | "Desikan–Killiany";
  lobes: string[];
  hemispheres: (Hemisphere | undefined)[];
}

/** AAL's regions in its own order: the code of the left one, the name and the usual abbreviation. */
const AAL_PAIRS = `2001 Precentral PreCG, 2101 Frontal_Sup SFGdor, 2111 Frontal_Sup_Orb ORBsup, 2201 Frontal_Mid MFG,
  2211 Frontal_Mid_Orb ORBmid, 2301 Frontal_Inf_Oper IFGoperc, 2311 Frontal_Inf_Tri IFGtriang,
  2321 Frontal_Inf_Orb ORBinf, 2331 Rolandic_Oper ROL, 2401 Supp_Motor_Area SMA, 2501 Olfactory OLF,
  2601 Frontal_Sup_Medial SFGmed, 2611 Frontal_Med_Orb ORBsupmed, 2701 Rectus REC, 3001 Insula INS,
  4001 Cingulum_Ant ACG, 4011 Cingulum_Mid DCG, 4021 Cingulum_Post PCG, 4101 Hippocampus HIP,
  4111 ParaHippocampal PHG, 4201 Amygdala AMYG, 5001 Calcarine CAL, 5011 Cuneus CUN, 5021 Lingual LING,
  5101 Occipital_Sup SOG, 5201 Occipital_Mid MOG, 5301 Occipital_Inf IOG, 5401 Fusiform FFG, 6001 Postcentral PoCG,
  6101 Parietal_Sup SPG, 6201 Parietal_Inf IPL, 6211 SupraMarginal SMG, 6221 Angular ANG, 6301 Precuneus PCUN,
  6401 Paracentral_Lobule PCL, 7001 Caudate CAU, 7011 Putamen PUT, 7021 Pallidum PAL, 7101 Thalamus THA,
  8101 Heschl HES, 8111 Temporal_Sup STG, 8121 Temporal_Pole_Sup TPOsup, 8201 Temporal_Mid MTG,
  8211 Temporal_Pole_Mid TPOmid, 8301 Temporal_Inf ITG, 9001 Cerebelum_Crus1 CRBLCrus1,
  9011 Cerebelum_Crus2 CRBLCrus2, 9021 Cerebelum_3 CRBL3, 9031 Cerebelum_4_5 CRBL45, 9041 Cerebelum_6 CRBL6,
  9051 Cerebelum_7b CRBL7b, 9061 Cerebelum_8 CRBL8, 9071 Cerebelum_9 CRBL9, 9081 Cerebelum_10 CRBL10`
  .split(/,\s+/)
  .map((entry) => entry.split(" "));

export const AAL_REGIONS = [
  ...AAL_PAIRS.flatMap(([code, name]) => ["L", "R"].map((side, k) => ({code: +code + k, name: `${name}_${side}`}))),
  ...["1_2", "3", "4_5", "6", "7", "8", "9", "10"].map((part, k) => ({code: 9100 + 10 * k, name: `Vermis_${part}`}))
];

const UNABBREVIATED = new Map(AAL_PAIRS.map(([, name, short]) => [labelKey(short), labelKey(name)]));

/** Each rule is tried on a name in lower case, without its side or punctuation. AAL's also cover its later editions. */
const RULES: Record<Anatomy["atlas"], Record<string, RegExp>> = {
  AAL: {
    Frontal:
      /^(precentral|frontal(sup|mid|inf|med)\w*|rolandicoper|suppmotorarea|olfactory|rectus|ofc(med|ant|post|lat)|paracentrall\w+)$/,
    Parietal: /^(postcentral|parietal(sup|inf)|supramarginal|angular|precuneus)$/,
    Temporal: /^(heschl|temporal(pole)?(sup|mid|inf)|fusiform)$/,
    Occipital: /^(calcarine|cuneus|lingual|occipital(sup|mid|inf))$/,
    Limbic: /^(insula|cingul(um|ate)(ant|mid|post)|acc(sub|pre|sup)|hippocampus|parahippocampal|amygdala)$/,
    Subcortical: /^(caudate|putamen|pallidum|thal\w+|nacc|vta|snp[cr]|redn|lc|raphe[dm])$/,
    Cerebellum: /^(cerebell?um(crus)?|vermis)\d+b?$/
  },
  "Desikan–Killiany": {
    Frontal:
      /^((superior|(rostral|caudal)middle|(lateral|medial)orbito)frontal|pars(opercularis|triangularis|orbitalis)|p(re|ara)central|frontalpole)$/,
    Parietal: /^((superior|inferior)parietal|supramarginal|postcentral|precuneus)$/,
    Temporal: /^((superior|middle|inferior|transverse)temporal|bankssts|fusiform|temporalpole)$/,
    Occipital: /^(lateraloccipital|lingual|cuneus|pericalcarine)$/,
    Limbic:
      /^(((rostral|caudal)anterior|posterior|isthmus)cingulate|insula|parahippocampal|entorhinal|hippocampus|amygdala)$/,
    Subcortical: /^(thalamus(proper)?|caudate|putamen|pallidum|accumbens(area)?|ventraldc|brainstem)$/,
    Cerebellum: /^cerebellum(cortex)?$/
  }
};

/** An atlas is recognised by this share of the nodes, if they are at least this many different regions. */
const LEAST_SHARE = 0.8;
const LEAST_REGIONS = 8;

/** The names of nodes that are all labelled by AAL's codes, such as 2001 or Mean_2001. */
export function namesOfCodes(labels: readonly string[]): string[] | undefined {
  const names = numbersOf(labels)?.map((number) => AAL_REGIONS.find(({code}) => code === number)?.name);
  if (names && new Set(names).size >= LEAST_REGIONS && names.every((name) => name !== undefined)) return names;
}

/** Where each of these names comes in AAL's own order, from 0, if all are its regions. */
export function placesInAal(names: readonly string[]): number[] | undefined {
  const keyOf = (name: string) => `${regionOf(name).replace("cerebellum", "cerebelum")} ${splitSide(name).side}`;
  const places = new Map(AAL_REGIONS.map(({name}, place) => [keyOf(name), place]));
  const found = withoutAffixes(names).map((name) => places.get(keyOf(name)));
  if (new Set(found).size === names.length && found.every((place) => place !== undefined)) return found;
}

/** The lobes and hemispheres of nodes that are named as in a known atlas. */
export function recogniseAnatomy(names: readonly string[]): Anatomy | undefined {
  const regions = withoutAffixes(names).map(regionOf);
  let best: Anatomy | undefined;
  let most = LEAST_SHARE * names.length - 1e-9;
  for (const [atlas, rules] of Object.entries(RULES) as [Anatomy["atlas"], Record<string, RegExp>][]) {
    const lobes = regions.map((region) => Object.keys(rules).find((lobe) => rules[lobe].test(region)) ?? UNASSIGNED);
    const known = regions.filter((_, i) => lobes[i] !== UNASSIGNED);
    if (known.length <= most || new Set(known).size < LEAST_REGIONS || new Set(lobes).size < 2) continue;
    best = {atlas, lobes, hemispheres: names.map((name) => splitSide(name).side)};
    most = known.length;
  }
  return best;
}

function regionOf(name: string): string {
  const region = splitSide(name).words.join("").replace(/^ctx/, "");
  return UNABBREVIATED.get(region) ?? region;
}
