title: Riedl's report

studies:
  normal_tail_crude:
    model: normal_tail
    estimator: monte_carlo
    settings: {samples: &sizes [10, 100, 1000, 10000]}
    runs: 10000
    quick: {runs: 300}
  normal_tail_given_density:
    model: normal_tail
    estimator: given_density
    settings: {samples: *sizes}
    cases:
      - {mean: -3.9578, variance: 0.2042, degrees_of_freedom: 0}
      - {mean: -3.8627, variance: 0.011485, degrees_of_freedom: 0}
      - {mean: -3.8627, variance: 0.011485, degrees_of_freedom: 13}
      - {mean: -3.8627, variance: 0.011485, degrees_of_freedom: 3}
    runs: 10000
    jobs: 3
    quick: {runs: 100}

  # The thesis does not say how it enforces its variance floor, so both rules run. `clip` misses
  # most printed values by a wide margin, which a tenth of the runs is enough to show.
  normal_tail_hold: &tail
    model: normal_tail
    model_settings: {probability: 1.0e-4}
    estimator: cross_entropy
    settings: &hold {floor_rule: hold, min_step: 0.01, samples: *sizes}
    cases:
      - {probability: 1.0e-4, variance_floor: 0.1}
      - {probability: 1.0e-8, variance_floor: 0.05}
    runs: 10000
    jobs: 4
    quick: {runs: 30}
  normal_tail_multilevel_hold: {<<: *tail, estimator: multilevel_cross_entropy, jobs: 5}
  normal_tail_clip: &clipped
    <<: *tail
    settings: {<<: *hold, floor_rule: clip}
    runs: 1000
    jobs: 1
  normal_tail_multilevel_clip: {<<: *clipped, estimator: multilevel_cross_entropy}

  selective_refinement:
    model: normal_tail
    model_settings: {probability: 1.0e-2}
    estimator: refined_normal_tail
    settings: {selective: [false, true]}
    cases:
      - {method: multilevel_monte_carlo, probability: 1.0e-2, target_cov: 0.02}
      - {method: multilevel_cross_entropy, probability: 1.0e-8}
    runs: 100
    quick: {runs: 10}

  heat_transfer_reference:
    model: heat_transfer
    model_settings: {dimension: [2, 5]}
    estimator: line_sampling
    settings: {samples: 5000}
    runs: 10
    quick: {runs: 1}
    smoke: {runs: 1, settings: {samples: 100}}
  # The inputs have the variance 0.1, so the printed floors 0.05 and 0.01 are 0.5 and 0.1 for u.
  heat_transfer_multilevel:
    model: heat_transfer
    model_settings: {dimension: 2}
    estimator: multilevel_cross_entropy
    settings: {floor_rule: hold, min_step: 1, variance_floor: [0.5, 0.1]}
    cases:
      - {dimension: 2, samples: 1000, quantile: 0.1}
      - {dimension: 2, samples: 1000, quantile: 0.25}
      - {dimension: 2, samples: 10000, quantile: 0.1}
      - {dimension: 2, samples: 10000, quantile: 0.2}
      - {dimension: 5, samples: 1000, quantile: 0.1}
      - {dimension: 5, samples: 10000, quantile: 0.1}
    runs: 100
    quick: {runs: 4}

  # Follow-up runs (see docs/claims.md) for one row each of Tables 2.1 and 5.1.
  normal_tail_crude_follow_up:
    model: normal_tail
    estimator: monte_carlo
    settings: {samples: 10}
    runs: 50000
    quick: {runs: 300}
  heat_transfer_follow_up:
    model: heat_transfer
    model_settings: {dimension: 2}
    estimator: multilevel_cross_entropy
    settings: {floor_rule: hold, min_step: 1, variance_floor: 0.1, samples: 1000, quantile: 0.25}
    runs: 400
    quick: {runs: 10}

  groundwater_reference:
    model: groundwater
    model_settings: {quadrature: [centroid, edge_midpoints, vertices]}
    estimator: shifted_importance_sampling
    settings: {samples: 50000}
    runs: 5
    quick: {runs: 1}
    smoke: {runs: 1, settings: {samples: 1000}}
  groundwater_multilevel:
    model: groundwater
    estimator: multilevel_cross_entropy
    settings:
      floor_rule: [clip, hold]
      samples: [2000, 4000]
      quantile: 0.2
      min_step: 1.0e-4
      variance_floor: 0.1
    runs: 50
    quick: {runs: 2}
    smoke: {settings: {samples: [200]}}

samples:
  cross_entropy_runs: {}

outputs:
  fig2_1:
    caption: >-
      The normal tail problem: a standard normal variable z with the density p fails below the
      threshold ξ, here with probability 0.01.
  fig2_2:
    caption: >-
      Importance densities for the normal tail below ξ, which has probability 0.01. The optimal
      density is the nominal density p, cut off at ξ and rescaled. The report's Gaussian
      approximation q has mean {{output.mean}} and variance {{output.variance}}.
    settings: {mean: -2.6829, variance: 0.093532}
  fig2_3: &densities
    caption: >-
      One cross-entropy run on the normal tail below ξ, which has probability 0.01. It uses the
      finest level alone, and the variance floor 0.05.
    terms: [cross_entropy_run, hold]
  fig3_1:
    caption: >-
      Full refinement: on level ℓ, the error of the approximation X_ℓ to the quantity X is at most
      γ^ℓ, however far X_ℓ lies from the failure threshold ξ. Each level shrinks the error by the
      factor γ < 1.
  fig3_2:
    caption: >-
      Selective refinement: on level ℓ, the error of the approximation X′_ℓ to the quantity X must
      be below γ^ℓ only near the failure threshold ξ. Elsewhere it may be as large as the distance
      from ξ (dashed), since that cannot change whether the sample fails. Each level shrinks the
      error by the factor γ < 1.
    settings: {selective: true}
  fig4_1:
    caption: >-
      One multilevel cross-entropy run on the normal tail below ξ, which has probability 0.01, with
      the variance floor 0.05.
    terms: [tail_levels, cross_entropy_run, hold]
    <<: *densities
  fig4_2:
    caption: >-
      One multilevel cross-entropy run on the normal tail below ξ, which has probability 1e-8, with
      the variance floor 0.01.
    terms: [tail_levels, cross_entropy_run, hold]
    <<: *densities
  fig4_3:
    caption: >-
      Degeneracy: one multilevel cross-entropy run without a variance floor, on the normal tail
      below ξ, which has probability 1e-8. The densities are on a logarithmic axis, and those that
      would merge with a later one are left out.
    terms: [tail_levels, cross_entropy_run]
    <<: *densities
  fig4_4:
    caption: >-
      Skewed levels: one multilevel cross-entropy run on the normal tail below ξ, which has
      probability 1e-8, with the variance floor 0.01. Each coarse level underestimates z by 2/2ˡ,
      and fails too early. So each level's thresholds, which apply to its own approximation of z, reach ξ while
      its densities are still to the right of it, and the next level starts again from a higher
      threshold.
    terms: [tail_levels, cross_entropy_run, hold]
    <<: *densities
  fig5_1:
    caption: >-
      Heat transfer with two random inputs z₁ and z₂, which fails if the temperature T(1) is at most
      ξ = 62: one multilevel cross-entropy run with 1,000 samples a step, the quantile ρ = 0.1, the
      least step δ = 1 and the variance floor 0.01.
      Left: the failure domain (dark) and the intermediate domains below each
      threshold of the run (lighter), all on the finest mesh. Right: the threshold of each step,
      marked by its level ℓ, and the cost so far, which stands in for the report's run time.
    terms: [hold]

  table2_1: &table
    caption: >-
      Crude Monte Carlo with N samples on the normal tail with probability 10⁻⁴: our first runs'
      estimates, and the coefficient of variation of {{normal_tail_crude.runs}} runs, or of
      {{normal_tail_crude_follow_up.runs}} follow-up runs for N = 10. A run that sees no failure gives
      the estimate 0, which stays in the statistic, as in the report.
  table2_2:
    <<: *table
    caption: >-
      Importance sampling with N samples from the Gaussian with mean −3.9578 and variance 0.2042, on
      the normal tail with probability 10⁻⁴: our first runs' estimates, and the coefficient of
      variation of {{runs}} runs.
  table2_3:
    <<: *table
    caption: >-
      Importance sampling with N samples on the normal tail with probability 10⁻⁴, from the narrow
      Gaussian with mean −3.8627 and variance 0.011485, and from Student's t densities of that shape
      with ν degrees of freedom. Each cell has {{runs}} runs. The Gaussian's estimates have an
      infinite variance, so sampling cannot settle its column.
  table2_4:
    <<: *table
    caption: >-
      Cross-entropy with N samples in each step on the normal tail with probability 10⁻⁴: our first
      runs' estimates, and the coefficient of variation of {{normal_tail_hold.runs}} runs. The
      quantile is 0.1, the least step of the threshold {{min_step}} and the variance floor 0.1.
    terms: [hold]
  table4_1:
    <<: *table
    caption: >-
      Multilevel cross-entropy on four levels with N samples in each step, on the normal tail with
      probability 10⁻⁴: our first runs' estimates, and the coefficient of variation of
      {{normal_tail_multilevel_hold.runs}} runs. The quantile is 0.1, the least step of the
      threshold {{min_step}} and the variance floor 0.1.
    terms: [hold]
  table4_2:
    <<: *table
    caption: >-
      Multilevel cross-entropy on four levels with N samples in each step, on the normal tail with
      probability 10⁻⁸: our first runs' estimates, and the coefficient of variation of
      {{normal_tail_multilevel_hold.runs}} runs. The quantile is 0.1, the least step of the
      threshold {{min_step}} and the variance floor 0.05.
    terms: [hold]
  table4_3:
    <<: *table
    caption: >-
      The mean number of steps that single-level and multilevel cross-entropy take on each level to
      construct their density, from {{normal_tail_hold.runs}} runs with N samples in each step.
      Level 0 is the coarsest, and the final estimate takes one more set of samples on level 3. The
      model is the normal tail with probability 10⁻⁸; the quantile is 0.1, the least step of the
      threshold {{min_step}} and the variance floor 0.05. The levels after the first are not judged, since
      one step is the least that a finished run can take. A run that stalls earlier counts 0 there,
      so a mean can be below 1.
    terms: [hold]
  table5_1:
    <<: *table
    caption: >-
      Multilevel cross-entropy on heat transfer with 2 inputs: our first runs' estimates, and the
      mean and coefficient of variation of {{heat_transfer_multilevel.runs}} runs, or of
      {{heat_transfer_follow_up.runs}} follow-up runs in one row. The report has 20 runs.
    terms: [cross_entropy_settings, hold]
  table5_2:
    <<: *table
    caption: >-
      Multilevel cross-entropy on heat transfer with 5 inputs: our first runs' estimates, and the
      mean and coefficient of variation of {{runs}} runs. The report has 20 runs.
    terms: [cross_entropy_settings, hold]
  table5_3:
    <<: *table
    caption: >-
      Multilevel cross-entropy on groundwater flow: our first runs' estimates, and the mean and
      coefficient of variation of {{runs}} runs, the unconverged ones included. The report has 10
      runs. Our model takes the permeability at each triangle's centroid. The report does not say
      where it takes the permeability, and the probability depends on that choice.
    terms: [cross_entropy_settings, hold]
  refinement_table:
    title: Table of selective refinement
    caption: >-
      Not in the report: what selective refinement saves on the normal tail with probability P. Full
      refinement solves each sample on its level; selective refinement goes to a finer level only
      while the sample's side of the threshold is in doubt. Multilevel Monte Carlo aims at a
      coefficient of variation of 0.02, and cross-entropy draws 1,000 samples a step. Each row has
      {{runs}} runs, and ± gives the standard error.
    terms: [tail_levels]
