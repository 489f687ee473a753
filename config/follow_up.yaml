# Fresh runs for claims that the papers' own numbers of runs left open. The number of runs was
# committed before any result was seen, and each study ran once.
title: Follow-up runs

studies:
  # Article I: is the error of SuS that of SIS with aCS? SuS is the noisier and cheaper side.
  diffusion_sus_follow_up:
    model: diffusion
    estimator: subset_simulation
    reference: diffusion_reference
    settings: {conditional_probability: [0.1, 0.25], samples: [250, 500, 1000, 2000]}
    runs: 800
    quick: {runs: 2, settings: {samples: [250]}}

  # Article III: the EnKF against SIS, each with the δ that did best in the first runs.
  diffusion_enkf_follow_up:
    model: diffusion
    estimator: enkf
    reference: diffusion_reference
    settings: {family: vmfn, weight_cov: [5, 10], samples: [250, 500, 1000, 2000]}
    runs: 800
    quick: {runs: 2, settings: {samples: [250]}}
  diffusion_sis_vmfn_follow_up:
    model: diffusion
    estimator: sis
    reference: diffusion_reference
    settings: {kernel: vmfn, weight_cov: 1, samples: [250, 500, 1000, 2000]}
    runs: 300
    quick: {runs: 2, settings: {samples: [250]}}

  # Riedl's report: the first row of Table 2.1, with all of its five repeats, and one of Table 5.1.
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

  # Not a claim but a control for the vMFN bias: SIS with few samples and proposals that were
  # not fitted to the samples that they move.
  diffusion_borrowed_proposals:
    model: diffusion
    estimator: sis_with_borrowed_proposals
    reference: diffusion_reference
    settings: {weight_cov: 0.25, samples: 250}
    runs: 100
    quick: {runs: 2}
    smoke: {settings: {samples: 20}}
  flow_cell_borrowed_proposals:
    model: flow_cell
    estimator: sis_with_borrowed_proposals
    settings: {weight_cov: 1.0, samples: 250}
    runs: 100
    quick: {runs: 1}
    smoke: {model_settings: {levels: 2}, settings: {samples: 20}}
