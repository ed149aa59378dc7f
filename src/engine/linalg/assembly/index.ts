// AssemblyScript. A `usize` is the address of an array of f64, unless a comment says otherwise.
export {matchLabels} from "./assignment";
export {compareEntries, sumBlocks, surveyEntries} from "./edges";
export {bisect, inverseIterate} from "./bisection";
export {reflectBack, tridiagonalize} from "./householder";
export {addSums, maskMissing} from "./sums";
export {outerSum, quadraticForms} from "./products";
export {extend, mayExceed} from "./lanczos";
export {kmeans, seedCenters} from "./kmeans";
export {medianColumns} from "./median";
export {fitDesign, removeFit, sumClusters, testClustered, testColumns} from "./regression";
export {flipSigns, shuffle, sumFlipped} from "./resampling";
export {applyRotations, diagonalize} from "./tridiagonal";
export {combine, dot} from "./vector";
