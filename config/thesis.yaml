title: Thesis

samples:
  mlsis_path:
    settings: {kernel: vmfn, samples: 1000, weight_cov: 0.5, components: 1, seed_fraction: 0.1, burn_in: 0}
    smoke: {settings: {samples: 100}}

outputs:
  fig01:
    caption: >-
      FORM replaces the failure domain A (dark) by the half-space of the linearised G (light and
      dark), which touches it at the design point. Its estimate is Φ(−β), where β is that point's
      distance from the origin. Circles are contours of the standard normal density. The example is
      the convex problem of Article III.
    terms: [FORM, G, Phi, design_point]
  fig02:
    caption: >-
      The paths of one MLSIS run and one SIS run on the diffusion problem, with {{samples}} samples,
      vMFN proposals and δ = {{weight_cov}}. Each marker is a step: tempering lowers the temperature
      σ of the smoothed indicator of failure, and bridging moves to the next finer mesh, from
      h = 1/4 on level 1 to 1/512 on level 8. SIS tempers on the finest level alone. Costs are in
      finest-level solves.
    terms: [MLSIS, vMFN, delta]
  fig03:
    caption: >-
      The MLSIS algorithm. It starts from J samples of the standard normal density φₙ on level
      ℓ = 1, and ends on the finest level L. Tempering lowers the temperature σ, and bridging raises
      the exponent β that blends one level into the next; both move the samples by Markov chain
      Monte Carlo (MCMC). Each δ is a coefficient of variation, compared with a target: of the
      weights towards the optimal density (opt), or towards the next level on a small subset of the
      samples (small).
    terms: [MLSIS]
  fig04:
    caption: >-
      A sketch of an exact failure domain A, where the limit-state function G is at most 0, and of
      the domain A_h of its approximation G_h on a mesh of size h. Circles are contours of the
      standard normal density of the inputs u₁ and u₂.
  fig05:
    caption: >-
      The symmetric difference A Δ A_h (shaded) holds the points that fail in only one of the exact
      and the approximate model. Its probability bounds the error of the failure probability. ∂A and
      ∂A_h are the boundaries of the two failure domains, and circles are contours of the standard
      normal density.
  fig06:
    caption: >-
      Each point u of the exact limit-state surface ∂A has a point u_h of the approximate surface
      ∂A_h within the distance C₃hˢ (shaded). Here h is the mesh size, s the order of convergence
      and C₃ a constant.
  fig07:
    caption: >-
      The probability of the symmetric difference A Δ A_h of the exact and the approximate failure
      domain is at most a constant times that of a strip (left), which is the probability of an
      interval under the standard normal density φ (right). The strip is centred on the approximate
      design point, at the distance b_h from the origin. Its half-width C₃hˢ bounds the distance
      between the surfaces ∂A and ∂A_h on a mesh of size h.
    terms: [design_point]
