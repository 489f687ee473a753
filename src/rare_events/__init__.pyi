from . import bounds as bounds
from . import densities as densities
from . import models as models
from ._adaptive.curve import curve as curve
from ._adaptive.design import design as design
from ._adaptive.estimate import estimate as estimate
from .estimators.cbree import cbree as cbree
from .estimators.cross_entropy import cross_entropy as cross_entropy
from .estimators.cross_entropy import multilevel_cross_entropy as multilevel_cross_entropy
from .estimators.discretisation import discretisation_error as discretisation_error
from .estimators.enkf import enkf as enkf
from .estimators.form import form as form
from .estimators.importance_sampling import importance_sampling as importance_sampling
from .estimators.line_sampling import line_sampling as line_sampling
from .estimators.monte_carlo import monte_carlo as monte_carlo
from .estimators.multilevel_monte_carlo import multilevel_monte_carlo as multilevel_monte_carlo
from .estimators.sis import mlsis as mlsis
from .estimators.sis import sis as sis
from .estimators.sorm import sorm as sorm
from .estimators.subset_simulation import (
    multilevel_subset_simulation as multilevel_subset_simulation,
)
from .estimators.subset_simulation import subset_simulation as subset_simulation
from .evaluation.command import Command as Command
from .evaluation.errors import FailedSolveError as FailedSolveError
from .evaluation.served import UMBridge as UMBridge
from .inputs.random_field import RandomField as RandomField
from .journal import JournalWarning as JournalWarning
from .plotting.result import plot as plot
from .problem import Hierarchy as Hierarchy
from .problem import LimitStateError as LimitStateError
from .problem import Problem as Problem
from .results.result import ConvergenceWarning as ConvergenceWarning
from .results.result import Result as Result
