"""The thesis's 15 variants on all its cases, beside its tables, and the time of the slowest."""

from twinpath.engine.upgrade.methods import VARIANTS

from ..thesis_tables import cases, planned, print_costs, thesis_costs
from ..tools import print_header, print_row

TARGETS_S = {"germany50": 10, "coronet": 60}


def main(quick):
    chosen = {"germany50": cases("germany50")[::10]} if quick else {network: cases(network) for network in TARGETS_S}
    names, theirs, slowest = [variant.name for variant in VARIANTS], thesis_costs(), {}
    for network, its_cases in chosen.items():
        runs = {(case, name): planned(network, case, name) for case in its_cases for name in names}
        print_costs(network, names, {key: plan.cost for key, plan in runs.items()}, theirs)
        slowest[network] = max((plan.seconds, key) for key, plan in runs.items())
    print()
    print_header("network", "cases", "slowest variant", "its case", "seconds", "target")
    for network, (seconds, (case, name)) in slowest.items():
        verdict = f"under {TARGETS_S[network]} s: {'met' if seconds < TARGETS_S[network] else 'MISSED'}"
        print_row(network, len(chosen[network]), name, "{}, {}, D = {}".format(*case), f"{seconds:.1f}", verdict)
