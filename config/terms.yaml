# An output lists under `terms` what its caption must explain, and gets these sentences at its end.

G: Failure is G(u) ≤ 0, where G is the limit-state function and u holds standard normal inputs.
Phi: Φ is the standard normal distribution function.
design_point: >-
  The design point, or most likely failure point (MLFP), is the failed point nearest to the origin.

SIS: SIS is sequential importance sampling.
MLSIS: SIS is sequential importance sampling, and MLSIS its multilevel form.
MLSuS: SuS is subset simulation, and MLSuS its multilevel form.
EnKF: EnKF is the ensemble Kalman filter.
CBREE: CBREE is consensus-based rare event estimation.
FORM: FORM is the first-order reliability method.

kernels: >-
  Samples move by adaptive conditional sampling (aCS) or by proposals from a fitted
  von Mises–Fisher–Nakagami density (vMFN).
vMFN: vMFN is the von Mises–Fisher–Nakagami density.
vMFNM: vMFNM is a mixture of von Mises–Fisher–Nakagami densities.
GM: GM is a mixture of Gaussians.
delta: δ is the target coefficient of variation of the weights; a smaller δ takes more steps.
c: c is the share of the samples that start a Markov chain.
p0: p₀ is the conditional probability of each subset.
alpha: α is the width of the neighbourhood from which a particle takes its covariance.
dimension: With a level-dependent dimension, coarser meshes use fewer of the 150 inputs.

RMSE: The relative RMSE is the root mean square error divided by our reference probability.
trimmed_RMSE: >-
  The relative RMSE is the root mean square error divided by our reference probability. As in the
  article, it is trimmed: estimates above the 99th percentile are left out.
best_of_SIS: >-
  Bars are 95% bootstrap intervals; short ones are hidden by their marker, and the axis cuts long
  ones. The grey line "best of SIS", the same in each panel, joins those settings of SIS that have a
  smaller error than every cheaper one.
bound: >-
  The article plots the bound on the absolute error; we divide it by P_f, so that it can be compared
  with the error. In the bound, s is the order of convergence and Ĉ the theorem's constant. The
  distance C₃hˢ between the exact and the approximate boundary of failure, which enters Ĉ, is taken
  as |b − b_h|, where b and b_h are the distances of the exact and the approximate design point from
  the origin. The bound needs |b − b_h| < b_h.

tail_levels: >-
  Level ℓ = 0 to 3 of the normal tail adds uniform noise of the width 1/2⁴⁺ˡ to the variable, and costs
  four times as much as the level before.
cross_entropy_run: >-
  Top: the Gaussian density that each step fits to its samples below the step's threshold,
  coloured by its level ℓ. Bottom: each step's threshold, and the range of its density. A step draws
  1,000 samples, and lowers the threshold to their quantile ρ = 0.15, but by at least δ = 0.01.
hold: >-
  A fit whose variance would fall below the floor keeps the previous variance. The report leaves this
  rule, which we call hold, open; we take it because it meets Tables 2.4, 4.1 and 4.2.
cross_entropy_settings: >-
  N is the number of samples in each step, ρ the quantile that sets the next threshold, and δ the
  least step of that threshold. No fitted variance may fall below the floor.
