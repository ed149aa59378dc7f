# A study file. Paths are relative to it, and only `networks` is required.
title: Example cohort

# Says on every page that these people do not exist. Leave it out of a real study.
synthetic: true

# One correlation matrix for each person. {id} stands for the participant id.
networks: matrices/{id}_correlations.tsv

# One row for each person, with the ids in the column participant_id.
participants: participants.tsv
group: group
compare: [control, patient] # the reference first
covariates: [age, sex] # the subject tests adjust for these
motion: mean_fd # shown against each scan's weight

# One row for each node. With x, y and z the report draws brains.
nodes: nodes.tsv
system: system

# The rank that pages open on: a number, or auto.
rank: 14

# Fixes every permutation and every start of K-means.
seed: 1
