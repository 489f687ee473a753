title: Our solvers

samples:
  solver_differences:
    settings: {samples: 12}
    quick: {settings: {samples: 2}}
    smoke: {settings: {samples: 1}}

outputs:
  table:
    title: Table of differences from scikit-fem
    caption: >-
      Not in the papers: the limit-state function G of each model with a partial differential
      equation, from the fast solver that the studies use and from scikit-fem, which assembles and
      solves the finite-element system in the usual way. Both get the same coefficient field and
      mesh size h. Each sample is drawn from the standard normal density, and then moved along the
      gradient of G at the origin until it lies close to that mesh's limit state G = 0. The shift is
      the difference divided by the slope of G along that line: how far the limit state would move,
      in standard deviations of the inputs. For comparison, the last column gives the median change
      in G at the same samples on the next coarser level.
    terms: [G]
