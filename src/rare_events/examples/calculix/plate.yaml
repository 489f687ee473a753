command: ccx bracket
templates: bracket.inp
files: {mesh.inp: mesh_4.inp}
output: bracket.dat
read: modes.py:margins
system: series
timeout: 60
journal: plate.journal

inputs:
  force: {distribution: gumbel, mean: 10000, cov: 25%}  # N
  pressure: {distribution: lognormal, mean: 4, cov: 35%}  # MPa
  modulus: {distribution: lognormal, mean: 210000, cov: 4%}  # MPa
  strength: {distribution: lognormal, mean: 400, cov: 10%}  # MPa
constants:
  poisson: 0.3
  thickness: 10  # mm
  limit: 2.4  # mm
