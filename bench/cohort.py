"""cohort.py FOLDER PEOPLE NODES: a synthetic study of single-precision .npy correlation matrices."""
import sys
from pathlib import Path

import numpy as np

SYSTEMS, VOLUMES = 14, 300

folder, people, nodes = Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
folder.mkdir(parents=True, exist_ok=True)
random = np.random.default_rng(1)
system = np.arange(nodes) * SYSTEMS // nodes
shared = 0.7 * np.eye(SYSTEMS)[system] + random.normal(0, 0.15, (nodes, SYSTEMS))

for person in range(people):
    loadings = shared + random.normal(0, 0.1, shared.shape)
    noise = random.normal(0, random.uniform(0.7, 1.3), (nodes, VOLUMES))
    series = loadings @ random.normal(size=(SYSTEMS, VOLUMES)) + noise
    np.save(folder / f"s{person}.npy", np.corrcoef(series).astype("float32"))

rows = "".join(f"s{person}\t{'ab'[person % 2]}\n" for person in range(people))
(folder / "participants.tsv").write_text(f"participant_id\tgroup\n{rows}")
(folder / "nodes.tsv").write_text("name\tsystem\n" + "".join(f"n{i}\tsystem {s}\n" for i, s in enumerate(system)))
(folder / "study.yaml").write_text(
    'networks: "{id}.npy"\nparticipants: participants.tsv\ngroup: group\ncompare: [a, b]\n'
    "nodes: nodes.tsv\nsystem: system\nrank: 14\n"
)
