title: Lectures

studies:
  oscillator_reference:
    model: oscillator
    estimator: importance_sampling
    settings: {samples: 500000}
    runs: 20
    quick: {runs: 1}
    smoke: {runs: 1, settings: {samples: 1000}}
  oscillator_efficiency:
    model: oscillator
    estimator: named_estimator
    reference: oscillator_reference
    settings: {samples: [1000, 2000, 4000, 8000]}
    cases:
      - {method: cbree}
      - {method: sis, kernel: vmfn, weight_cov: 1}
      - {method: enkf, weight_cov: 1}
    runs: 100
    quick: {runs: 10, settings: {samples: [1000, 2000]}}
    smoke: {settings: {samples: [200, 400]}}
  # The settings of CBREE's own article.
  oscillator_cbree:
    model: oscillator
    estimator: cbree
    reference: oscillator_reference
    settings:
      step_tolerance: [1, 2]
      weight_cov: [1, 2, 5, 7, 10]
      samples: [1000, 2000, 3000, 4000, 5000, 6000]
    runs: 100
    jobs: 7
    quick: {runs: 3, settings: {weight_cov: [1, 2, 10], samples: [1000, 2000]}}
    smoke: {settings: {weight_cov: [2, 5], samples: [200, 400]}}

  # Every sampling estimator on the same problems, with its defaults apart from what stands here.
  comparison: &comparison
    model: named_model
    model_settings: {model: [convex, series_system, oscillator, heat_transfer, diffusion]}
    estimator: named_estimator
    cases:
      - {method: monte_carlo}
      - {method: importance_sampling}
      - {method: line_sampling}
      - {method: subset_simulation}
      - {method: sis, kernel: acs}
      - {method: sis, kernel: vmfn}
      - {method: enkf}
      - {method: cross_entropy, family: gaussian}
      - {method: cross_entropy, family: vmfn}
      - {method: cbree}
      - {method: cbree, family: vmfn}
    runs: 40
    jobs: 7
    quick: {runs: 2}
    smoke: {model_settings: {model: [convex]}}
  comparison_multilevel:
    <<: *comparison
    jobs: 1
    model_settings: {model: [heat_transfer, diffusion]}
    cases:
      - {method: multilevel_monte_carlo, target_cov: 0.25, max_evaluations: 500000}
      - {method: multilevel_subset_simulation}
      - {method: mlsis, kernel: acs}
      - {method: mlsis, kernel: vmfn}
      - {method: multilevel_cross_entropy, family: gaussian}
      - {method: multilevel_cross_entropy, family: vmfn}
    smoke: {model_settings: {model: [heat_transfer]}}
  comparison_modes:
    <<: *comparison
    jobs: 1
    model_settings: {model: [series_system]}
    settings: {components: 4}
    cases:
      - {method: sis, kernel: vmfn}
      - {method: enkf, localization: adaptive}
      - {method: cross_entropy, family: gaussian}
      - {method: cross_entropy, family: vmfn}
    smoke: {}
  comparison_estimate: {<<: *comparison, estimator: estimate, cases: [{}], jobs: 2}

samples:
  consensus_ensembles:
    settings: {samples: 2000}
    smoke: {settings: {samples: 200}}

outputs:
  efficiency:
    caption: >-
      Nonlinear oscillator with six inputs: the relative efficiency P_f(1 − P_f)/(MSE × cost) of
      CBREE, SIS and the EnKF. P_f is the failure probability, MSE the mean square error and the
      cost is the mean number of solves, so crude Monte Carlo has efficiency 1. Each point
      summarises {{runs}} runs with J = {{samples}} samples, and bars are 95% bootstrap intervals.
      Points of one J are set side by side. SIS and the EnKF use vMFN densities and δ = 1, and CBREE
      its authors' defaults: δ = 2 and the step tolerance 0.5. Unconverged runs are included.
    terms: [CBREE, SIS, EnKF, vMFN, delta]
  cbree:
    title: CBREE with the settings of its own article
    caption: >-
      Not in the lectures: CBREE on the nonlinear oscillator, with the settings of its authors'
      article. Top: the relative efficiency P_f(1 − P_f)/(MSE × cost), where P_f is the failure
      probability, MSE the mean square error and the cost the mean number of solves. Crude Monte
      Carlo has efficiency 1. Bottom: the mean estimate over our reference. The step tolerance
      bounds the error of CBREE's adaptive time step. Each point summarises {{runs}} runs with
      J = {{samples}} samples, and bars are 95% bootstrap intervals. Points of one J are set side by
      side. Unconverged runs are included.
    terms: [CBREE, delta]
  ensembles:
    caption: >-
      Convex problem: the final ensembles of the EnKF (top) and of CBREE (bottom). Each panel shows
      the {{samples}} particles of one run in the plane of the inputs u₁ and u₂, and the share of
      them that fail.
    terms: [EnKF, CBREE, delta]
  efficiency_table:
    title: Table of efficiencies
    caption: >-
      Not in the lectures: every sampling estimator with its default settings apart from those
      named, by relative efficiency P(1 − P)/(MSE × cost). P is the failure probability, MSE the
      mean square error of {{comparison.runs}} runs, and the cost counts solves on the finest level.
      Crude Monte Carlo has the efficiency 1, and more is better. It is left out (—) where most runs
      did not converge. ± gives the standard error. A run has not converged if it stalls or uses up
      its solves before it meets its stopping rule, or if the method's own checks warn; its estimate
      may still be good, or wild. The defaults are not the articles' settings: SIS and MLSIS take
      N = 1,000, with δ = 0.5 and 0.25, and multilevel subset simulation has a burn-in of 20 steps.
      Our own method, the library's function estimate, searches for the failure modes and then
      samples around them.
    terms: [MLSIS, EnKF, CBREE, kernels, delta]
