"""The experiments of the paper's section 5, on any graph.

random_dag, kronecker    the paper's generated graphs
workload                 its random, positive and negative queries
run_experiment           its Tables 2 and 3 for one graph, as a `Result`; print it for a table
run_scaling              its figures on growing random graphs
METHODS, EXTENSIONS      the names of the methods that run by default, and of those that go past the paper
"""

from preach_core.experiments.generators import kronecker, random_dag
from preach_core.experiments.methods import EXTENSIONS, METHODS
from preach_core.experiments.results import Result
from preach_core.experiments.run import run_experiment, run_scaling
from preach_core.experiments.workloads import workload

__all__ = [
    "EXTENSIONS",
    "METHODS",
    "Result",
    "kronecker",
    "random_dag",
    "run_experiment",
    "run_scaling",
    "workload",
]
