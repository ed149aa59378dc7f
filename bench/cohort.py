"""Writes a synthetic study of single-precision .npy correlation matrices."""
import argparse
from pathlib import Path

import numpy as np

VOLUMES, SITES = 300, 20

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", type=Path)
parser.add_argument("people", type=int)
parser.add_argument("nodes", type=int)
parser.add_argument("--systems", type=int, default=14)
parser.add_argument("--sites", action="store_true",
                    help="as in ABIDE: 20 sites, age, sex and motion, a few nodes missing from 5%% of scans, and rank: auto")
options = parser.parse_args()
folder, people, nodes, systems = options.folder, options.people, options.nodes, options.systems

folder.mkdir(parents=True, exist_ok=True)
random = np.random.default_rng(1)
system = np.arange(nodes) * systems // nodes
shared = 0.7 * np.eye(systems)[system] + random.normal(0, 0.15, (nodes, systems))
columns = {"participant_id": [f"s{person}" for person in range(people)], "group": ["ab"[person % 2] for person in range(people)]}
settings = 'networks: "{id}.npy"\nparticipants: participants.tsv\ngroup: group\ncompare: [a, b]\nnodes: nodes.tsv\nsystem: system\n'

if options.sites:
    shares = random.uniform(1, 6, SITES)
    site = random.choice(SITES, people, p=shares / shares.sum())
    scanners = random.normal(0, 0.05, (SITES, nodes, systems))
    motion = random.lognormal(-2.5, 0.7, people)
    columns |= {
        "site": [f"site {s}" for s in site],
        "age": (random.uniform(10, 30, SITES)[site] + random.normal(0, 3, people)).round(1),
        "sex": random.choice(["female", "male"], people, p=[0.15, 0.85]),
        "motion": motion.round(4),
    }
    settings += "site: site\ncovariates: [age, sex, motion]\nmotion: motion\n"
else:
    settings += f"rank: {systems}\n"

for person in range(people):
    loadings = shared + random.normal(0, 0.1, shared.shape)
    noise = random.normal(0, random.uniform(0.7, 1.3), (nodes, VOLUMES))
    if options.sites:
        loadings += scanners[site[person]]
        noise += 2 * motion[person] * random.normal(size=VOLUMES)
    network = np.corrcoef(loadings @ random.normal(size=(systems, VOLUMES)) + noise).astype("float32")
    if options.sites and person % 20 == 7:
        lacking = random.choice(nodes, 3, replace=False)
        network[lacking] = network[:, lacking] = np.nan
    np.save(folder / f"s{person}.npy", network)

(folder / "participants.tsv").write_text("".join("\t".join(map(str, row)) + "\n" for row in [columns, *zip(*columns.values())]))
(folder / "nodes.tsv").write_text("name\tsystem\n" + "".join(f"n{i}\tsystem {s}\n" for i, s in enumerate(system)))
(folder / "study.yaml").write_text(settings)
