title: Beyond the thesis

studies:
  # Each setting doubles the terms once. The two meshes keep the mesh's error apart.
  diffusion_truncation:
    model: diffusion
    model_settings:
      correlation_length: 0.01
      level_dependent_dimension: false
      levels: [8, 15]
      dimension: [37, 75, 150, 300, 600, 1200]
    estimator: halved_truncation
    settings: {samples: 200}
    runs: 40
    quick: {runs: 4, model_settings: {dimension: [75, 150, 300]}}
    smoke: &few_lines {runs: 3, settings: {samples: 10}}
  flow_rate_truncation:
    model: flow_rate
    model_settings: {correlation_length: 0.3, levels: [12, 16], dimension: [10, 20, 40, 80, 160]}
    estimator: halved_truncation
    settings: {samples: 1000}
    runs: 40
    quick: {runs: 4, model_settings: {dimension: [10, 20, 40]}}
    smoke: *few_lines
  rough_flow_rate_truncation:
    model: flow_rate
    model_settings: {correlation_length: 0.1, levels: [12, 16], dimension: [25, 50, 100, 200, 400]}
    estimator: halved_truncation
    settings: {samples: 400}
    runs: 40
    quick: {runs: 4, model_settings: {dimension: [25, 50, 100]}}
    smoke: *few_lines
  flow_cell_truncation:
    model: flow_cell
    model_settings:
      correlation_length: 0.5
      level_dependent_dimension: false
      levels: [5, 6]
      dimension: [37, 75, 150, 300, 600, 1200]
    estimator: halved_truncation
    settings: {samples: 200}
    runs: 40
    jobs: 2
    quick: {runs: 3, model_settings: {dimension: [75, 150]}}
    smoke: {<<: *few_lines, model_settings: {levels: [2, 3]}}

  # Pilot runs with other seeds chose δ, and the ensemble's level: h = 1/32 on both models.
  diffusion_multilevel_enkf:
    model: diffusion
    estimator: multilevel_enkf
    reference: diffusion_reference
    settings:
      ensemble_level: 3
      weight_cov: 5
      telescoping: [true, false]
      samples: [500, 1000, 2000, 4000]
    runs: 400
    quick: {runs: 10}
    smoke: {settings: {samples: [100, 200]}}
  flow_cell_multilevel_enkf:
    model: flow_cell
    estimator: multilevel_enkf
    reference: flow_cell_reference
    settings:
      {ensemble_level: 3, weight_cov: 10, telescoping: true, samples: [1000, 2000, 4000, 8000]}
    runs: 30
    jobs: 2
    quick: {runs: 3, settings: {samples: [1000, 2000]}}
    smoke: {model_settings: {levels: 2}, settings: {ensemble_level: 0, samples: [200, 400]}}
  # Article III does not try the EnKF on the flow cell.
  flow_cell_enkf:
    model: flow_cell
    estimator: enkf
    reference: flow_cell_reference
    settings: {weight_cov: 10, samples: 1000}
    runs: 20
    quick: {runs: 2}
    smoke: {model_settings: {levels: 2}, settings: {samples: 200}}

outputs:
  truncation:
    caption: >-
      The error from truncating the Karhunen–Loève expansion of a random field, on two meshes of
      size h. The lost variance ε is the share of the field's variance that the terms leave out.
      Top: the failure probability, with the papers' number of terms n ringed. The point at ε = 0 is
      extrapolated. Bottom: the size of the change of log P when the terms are doubled, against the
      variance that this restores, on the finer mesh. The black slopes are the orders 1 and ½ in ε;
      the field's own root mean square error has the order ½. Each doubling has {{runs}} runs of
      line sampling. Bars are 95% bootstrap intervals, which at ε = 0 are widened by the error of
      the extrapolation. The points of one curve in the top row share most of their error. A bar
      that runs out of a bottom panel includes zero.
  truncation_table:
    title: Table of truncation errors
    caption: >-
      The failure probability P with the papers' number of Karhunen–Loève terms, and without
      truncation. The truncation error compares these two on one mesh. The mesh error compares the
      coarser mesh with the finer, both with the papers' terms. The order is the power of the lost
      variance that best fits the changes of log P in the last four doublings of the terms.
      Brackets hold 95% bootstrap intervals. Those that involve the untruncated P are widened by
      the distance between its extrapolations from the last two doublings, and the order's by
      its distance from a fit of three. On a mesh that does not resolve the last terms, the
      untruncated P and the order describe that mesh's model and not the differential equation.
  multilevel_enkf:
    title: Multilevel EnKF
    caption: >-
      Mean cost against error of a multilevel EnKF, of the EnKF and of MLSIS. The multilevel EnKF
      moves its ensemble on a coarse mesh, and spreads the final importance sampling step over that
      mesh and all finer ones. With only a coarse ensemble, that step is on the finest mesh alone.
      Each point is one setting and sample size; for the EnKF on diffusion and for MLSIS these are
      all that the articles try. A line joins those of a method's points that no other beats in both
      cost and error, and the rest are faint. Bars are 95% bootstrap intervals. No estimate is left
      out of an error, and arrowheads mark points beyond the right edge.
    terms: [EnKF, MLSIS, RMSE]
  multilevel_enkf_table:
    title: Table of costs at equal error
    caption: >-
      The cost, in solves on the finest mesh, at which each method first reaches a given relative
      RMSE. It is interpolated between sample sizes, and never extrapolated. The EnKF on diffusion
      and MLSIS take the best of all the articles' settings, and the others have one setting each.
      The median is over all of a method's runs. Brackets hold 95% bootstrap intervals.
    terms: [EnKF, MLSIS, RMSE]
