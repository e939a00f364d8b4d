"""The methods: a table of those built in, and users' own. The exact ones import their solvers on use."""

import contextlib
import importlib
import inspect
import math
import numbers
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from functools import partial
from typing import Any

from biconpart.core.errors import OptionError
from biconpart.core.parameters import with_options
from biconpart.core.run import Run
from biconpart.exact.pricing import parameters as of_pricing
from biconpart.exact.regions import solve_by_regions
from biconpart.heuristics import parameters as of_search
from biconpart.heuristics.kinds import options_without
from biconpart.heuristics.paper.driver import grow
from biconpart.heuristics.paper.parameters import NO_STOPPING_RULE, GrowthParameters
from biconpart.instances.errors import InputError, require_whole
from biconpart.instances.functions import Function, name_of
from biconpart.instances.instance import Instance
from biconpart.instances.solution import Solution
from biconpart.instances.variants import BY_NAME, TERMS, Kind, names_of, not_taken
from biconpart.solving import portfolio
from biconpart.solving.attempt import Attempt
from biconpart.solving.supervision import Search
from biconpart.solving.user_methods import (
    answer_of,
    declared,
    load_function,
    name_clash,
    open_parameters,
    require_options,
)

EVERYTHING = tuple(BY_NAME)
ONLY_IF_TOLD = names_of(Kind.OBJECTIVE, Kind.CONDITION)  # what a user's method must say that it takes
GIVEN_ROOTS = tuple(name for name in names_of(Kind.RULE, Kind.OBJECTIVE) if name != "parts")
FORMULATIONS = ("cpsat", "mip", "packing", "price")
EXACT_METHODS = ("exact", *FORMULATIONS)
KINDS = ("heuristic", "exact")
EXACT_SECONDS = 60
MOST_PARTS_ALLOWED = 90_000_000
PROVERS = (
    "biconpart.exact.cuts.cpsat",
    "biconpart.exact.cuts.mip",
    "biconpart.exact.packing.search",
    "biconpart.exact.pricing.master.branch_and_price",
    "biconpart.exact.whole.chosen_roots",
    "ortools.linear_solver.python.model_builder_helper",
)

Answer = Callable[[Attempt], Solution]


@dataclass(frozen=True)
class Method:
    prepare: Callable[[Mapping[str, Any]], Answer]  # takes the options, and checks them
    has_option: Callable[[str], bool]
    default_seconds: float | None  # None: it has a stopping rule of its own
    takes: tuple[str, ...]  # the names of variants
    is_exact: bool = False
    imports: tuple[str, ...] = ()  # what it imports on its way, which a study does before the clock starts
    parameters: tuple[str, ...] = ()  # that a user's function names, and that no `partial` has bound

    def require_fit(self, name: str, instance: Instance) -> None:
        foreign = not_taken(instance.departures, self.takes)
        if foreign == [BY_NAME["weights"]]:
            raise InputError(f"{name} is the paper's method and takes no weights; use auto, or count nodes")
        for variant in foreign:
            able = [
                other for other, method in METHODS.items() if not not_taken(instance.departures, method.takes)
            ]
            hint = f'. If your function does, set its attribute takes = ["{variant.name}"]'
            raise InputError(
                f"{name} does not take {variant.flag}; choose from {', '.join(able)}"
                f"{'' if name in METHODS else hint}{variant.way_round}"
            )


def find_method(method: str | Function) -> Method:
    if isinstance(method, str):
        return METHODS.get(method) or users_method(method, load_function(method, METHODS))
    if not callable(method):
        raise InputError(f"a method is a name or a function, not {method!r}")
    return users_method(name_of(method), method)


def require_kind(kind: object) -> None:
    if kind not in (None, *KINDS):
        raise InputError(f"a method's kind is {' or '.join(KINDS)}, not {kind!r}")


def users_method(name: str, function: Function, kind: str | None = None) -> Method:
    """It gets values, new links and conditions only if it says so. `kind` replaces its own."""
    kind = kind or declared(function, "kind")
    require_kind(kind)
    is_exact = kind == "exact"
    told = declared(function, "takes")
    taken = [term for term in ONLY_IF_TOLD if isinstance(told, list | tuple | set) and term in told]

    def prepare(options: Mapping[str, Any]) -> Answer:
        for option in options:
            if option in TERMS:
                raise name_clash(name, option)
        require_options(name, function, options)
        return partial(answer_of, function, options, is_exact)

    def has_option(option: str) -> bool:
        try:
            require_options(name, function, [option])
        except InputError:
            return False
        return True

    return Method(
        prepare,
        has_option,
        EXACT_SECONDS if is_exact else None,
        (*names_of(Kind.RULE), *taken),
        is_exact,
        parameters=open_parameters(function),
    )


def built_in(
    name: str,
    build: Callable[..., Search],
    seconds: float | None,
    takes: tuple[str, ...],
    known: tuple[str, ...] = (),
    imports: tuple[str, ...] = (),
) -> Method:
    """The parameters of `build` are the method's options, unless they are `known`."""
    known = known or tuple(inspect.signature(build).parameters)

    def prepare(options: Mapping[str, Any]) -> Answer:
        for option in options:
            if option not in known:
                raise InputError(f"{name} has no option {option!r}; it has {', '.join(known) or 'none'}")
            if option in ("cold", "lazy") and not isinstance(options[option], bool):
                raise InputError(f"{option} must be true or false, not {options[option]!r}")
        try:
            # A method that takes no weights needs the graph as it was given, with no chain joined.
            return partial(Attempt.search, search=build(**options), reduce="weights" in takes)
        except OptionError as error:
            raise InputError(str(error)) from None

    return Method(prepare, known.__contains__, seconds, takes, name in EXACT_METHODS, imports)


def _paper(name: str) -> Method:
    def build(**options: Any) -> Search:
        by_the_paper = GrowthParameters(**options)
        by_the_clock = GrowthParameters(**NO_STOPPING_RULE | options)

        def search(run: Run) -> None:
            """A time limit replaces the paper's stopping rule, but not what the options set of it."""
            grow(run, name, by_the_paper if math.isinf(run.limits.deadline) else by_the_clock)

        return search

    return built_in(name, build, None, (), tuple(field.name for field in fields(GrowthParameters)))


def _textbook(name: str, **ranges: tuple[float, float]) -> Method:
    """It is called as a user's function is. An option whose range starts at an integer is a whole number."""
    module = f"biconpart.solving.textbook.{name}"

    def prepare(options: Mapping[str, Any]) -> Answer:
        for option, value in options.items():
            if option not in ranges:
                raise InputError(f"{name} has no option {option!r}; it has {', '.join(ranges)}")
            low, high = ranges[option]
            if isinstance(low, int):
                require_whole(option, value, low)
            elif (
                isinstance(value, bool)
                or not isinstance(value, numbers.Real)
                or not low <= float(value) <= high
            ):
                raise InputError(f"{option} must be a number from {low:g} to {high:g}, not {value!r}")
        function = importlib.import_module(module).solve
        return partial(answer_of, function, options, False)

    return Method(
        prepare, ranges.__contains__, 10, ("weights", "survive", "spurs", "values"), imports=(module,)
    )


def _prover(
    name: str, build: Callable[..., Search], takes: tuple[str, ...], known: tuple[str, ...] = ()
) -> Method:
    return built_in(name, build, EXACT_SECONDS, takes, known, PROVERS)


def _anneal(without: str | None = None, **options: Any) -> Search:
    left_out = {} if without is None else options_without(without)
    return _with_parameters(portfolio.anneal, **options | left_out)


def _with_parameters(method: Callable[..., None], **options: Any) -> Search:
    """Their values are checked now, before any time is spent."""
    of_search.SearchParameters().with_options(options)
    with_options("pricing", of_pricing.DEFAULTS, options)
    own = {"cold": options.pop("cold")} if "cold" in options else {}
    return partial(method, options=options, **own)


def _mip(solver: str | None = None, cold: bool = False, lazy: bool = True) -> Search:
    def search(run: Run) -> None:
        portfolio.warm_up(run, cold, {})
        from biconpart.exact.cuts.loop import prove_by_cuts
        from biconpart.exact.cuts.mip import DEFAULT_SOLVER, MipBackEnd

        with contextlib.closing(MipBackEnd(str(solver or DEFAULT_SOLVER), lazy)) as back_end:
            if solver is not None:
                back_end.require_solver(run)
            solve_by_regions(run, partial(prove_by_cuts, back_end=back_end))
            if not run.solved:
                back_end.require_trust()

    return search


def _packing(max_parts: int | None = None, cold: bool = False) -> Search:
    if max_parts is not None:
        require_whole("max_parts", max_parts, 1)
        if max_parts > MOST_PARTS_ALLOWED:
            raise InputError(f"max_parts can be at most {MOST_PARTS_ALLOWED:,}")

    def search(run: Run) -> None:
        portfolio.warm_up(run, cold, {})
        from biconpart.exact.packing.columns import MOST_PARTS
        from biconpart.exact.packing.search import prove_by_packing

        solve_by_regions(run, partial(prove_by_packing, most_parts=max_parts or MOST_PARTS))

    return search


SHARE, COUNT = (0.0, 1.0), (1, math.inf)
PARAMETERS = (*of_search.OPTIONS, *of_pricing.OPTIONS)
PAPER_METHODS = ("grow", "grow-r", "grow-n")
METHODS = {
    "auto": built_in("auto", partial(_with_parameters, portfolio.auto), 10, EVERYTHING, PARAMETERS, PROVERS),
    "anneal": built_in("anneal", _anneal, 10, EVERYTHING, ("without", *of_search.OPTIONS)),
    **{name: _paper(name) for name in PAPER_METHODS},
    "grasp": _textbook("grasp", alpha=SHARE, sample=COUNT, patience=COUNT),
    "vns": _textbook("vns", largest=COUNT),
    "aco": _textbook("aco", ants=COUNT, evaporation=SHARE, least=SHARE, patience=COUNT),
    "exact": _prover("exact", partial(_with_parameters, portfolio.exact), EVERYTHING, ("cold", *PARAMETERS)),
    "cpsat": _prover("cpsat", lambda cold=False: partial(portfolio.cpsat, cold=cold), GIVEN_ROOTS),
    "mip": _prover("mip", _mip, GIVEN_ROOTS),
    "packing": _prover("packing", _packing, GIVEN_ROOTS),
    "price": _prover("price", partial(_with_parameters, portfolio.price), GIVEN_ROOTS, ("cold", *PARAMETERS)),
}
