"""The commands and their arguments."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from biconpart import __version__
from biconpart.cli import flags
from biconpart.cli.network_flags import with_network_flags

app = typer.Typer(
    no_args_is_help=True, add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False
)

NetworkFile = Annotated[
    Path, Argument(metavar="FILE", help="A table of links, a matrix, a graph or grid file, or library:NAME.")
]


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"biconpart {__version__}")
        raise typer.Exit


@app.callback()
def biconpart(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Split a network into fault-tolerant parts: disjoint, biconnected, one for each root."""


@app.command()
@with_network_flags
def solve(
    context: typer.Context,
    reading: dict[str, Any],
    file: NetworkFile,
    method: flags.Method = "auto",
    time_limit: flags.TimeLimit = None,
    max_iterations: flags.MaxIterations = None,
    seed: flags.Seed = 0,
    threads: flags.Threads = None,
    initial: flags.Initial = None,
    output: flags.Outputs = None,
    plot: flags.Plot = None,
    actions: flags.Actions = None,
    option: flags.MethodOptions = None,
    gap: Annotated[
        float | None, Option(metavar="PERCENT", help="Stop once the plan is proved this near the best.")
    ] = None,
    verbose: flags.Verbose = False,
) -> None:
    """Solve one network. Ctrl-C keeps the best so far."""
    from biconpart.cli.outputs import Outputs
    from biconpart.cli.solving import log_to_stderr, settings_of, solve_file

    settings = settings_of(method, time_limit, max_iterations, seed, threads)
    outputs = Outputs(output or [], plot, actions)
    with log_to_stderr(verbose):
        solve_file(file, reading, settings, gap, flags.options_from(option), initial, outputs, context.obj)


@app.command()
@with_network_flags
def reinforce(
    reading: dict[str, Any],
    file: NetworkFile,
    budget: Annotated[float, Option(metavar="B", help="The most that the new links may cost in all.")],
    method: flags.Method = "auto",
    time_limit: flags.TimeLimit = None,
    max_iterations: flags.MaxIterations = None,
    seed: flags.Seed = 0,
    threads: flags.Threads = None,
    initial: flags.Initial = None,
    output: flags.Outputs = None,
    plot: flags.Plot = None,
    actions: flags.Actions = None,
    curve: Annotated[
        Path | None, Option(metavar="FILE", help="Draw cover against cost as .png, .svg or .pdf.")
    ] = None,
    verbose: flags.Verbose = False,
) -> None:
    """Choose the links to build within a budget, from --new-links or within --reach.

    Ctrl-C keeps the best.
    """
    from biconpart.cli.outputs import Outputs
    from biconpart.cli.solving import log_to_stderr, reinforce_file, settings_of

    settings = settings_of(method, time_limit, max_iterations, seed, threads)
    with log_to_stderr(verbose):
        reinforce_file(file, reading, budget, settings, initial, Outputs(output or [], plot, actions, curve))


@app.command()
@with_network_flags
def check(
    reading: dict[str, Any],
    file: NetworkFile,
    solution: Annotated[
        Path, Argument(metavar="SOLUTION", help="A plan as we write it, or as you have edited it.")
    ],
    output: flags.Outputs = None,
    plot: flags.Plot = None,
    actions: flags.Actions = None,
) -> None:
    """Check a solution, and name each rule that it breaks. A valid one can be saved, drawn and switched."""
    from biconpart.cli.checking import check_file
    from biconpart.cli.outputs import Outputs

    raise typer.Exit(check_file(file, reading, solution, Outputs(output or [], plot, actions)))


@app.command()
def generate(
    output: Annotated[Path, Option(metavar="FILE", help="The instance file: .json or .json.gz.")],
    parts: Annotated[int | None, Option(metavar="N", help="The number of roots.")] = None,
    max_size: Annotated[int | None, Option(metavar="M", help="The nodes in each part.")] = None,
    alpha: Annotated[float | None, Option(metavar="A", help="Larger is sparser.  [default: 2]")] = None,
    seed: flags.Seed = 0,
    solution: Annotated[Path | None, Option(metavar="FILE", help="Save the planted solution too.")] = None,
    family: Annotated[
        str,
        Option(
            metavar="NAME",
            help="disc, weighted, planar, tangled, valued, mended, carved, piece, moved, uniform "
            "or subset-sum.",
        ),
    ] = "disc",
    demands: Annotated[int | None, Option(metavar="N", help="For subset-sum: the number of demands.")] = None,
    missing: Annotated[int | None, Option(metavar="K", help="For mended: the links taken out.")] = None,
    degree: Annotated[
        float | None, Option(metavar="D", help="For the sparse families: the mean degree.  [default: 3]")
    ] = None,
    weighted: Annotated[
        bool, Option("--weighted", help="For planar and tangled: give nodes demands.")
    ] = False,
    graph: Annotated[
        str | None,
        Option(metavar="NAME", help="For carved and piece: which network. A wrong name lists all."),
    ] = None,
) -> None:
    """Make an instance, by default with a known optimum."""
    from biconpart.cli.generating import generate_file

    recipe: dict[str, Any] = {
        "parts": parts,
        "max_size": max_size,
        "alpha": alpha,
        "demands": demands,
        "seed": seed or None,
    }
    recipe |= {"degree": degree, "missing": missing, "weighted": weighted or None, "graph": graph}
    generate_file(
        family, {name: value for name, value in recipe.items() if value is not None}, output, solution
    )


@app.command()
@with_network_flags
def export(
    reading: dict[str, Any],
    file: NetworkFile,
    output: Annotated[Path, Option(metavar="FILE", help="The model: .lp or .mps.")],
    model: Annotated[
        str, Option(metavar="compact|packing", help="packing is far stronger, where the parts can be listed.")
    ] = "compact",
) -> None:
    """Write a whole model for any MIP solver."""
    from biconpart.cli.exporting import export_file

    export_file(file, reading, model, output)


@app.command()
@with_network_flags
def carve(
    reading: dict[str, Any],
    file: NetworkFile,
    solution: Annotated[Path, Argument(metavar="SOLUTION", help="A good solution: .json, .csv or .graphml.")],
    output: Annotated[Path, Option(metavar="FILE", help="The instance file: .json or .json.gz.")],
) -> None:
    """Cut each limit down to what a solution uses, which makes that solution optimal."""
    from biconpart.cli.generating import carve_file

    carve_file(file, reading, solution, output)


@app.command()
def library(
    choice: Annotated[
        str, Argument(metavar="[SET | NAME]", help="small, medium, hard, open, tune, test, or an instance.")
    ] = "all",
    output: Annotated[
        Path | None, Option(metavar="DIR", help="Write the instances, their best solutions and index.csv.")
    ] = None,
    markdown: Annotated[bool, Option("--markdown", help="List it as Markdown tables.")] = False,
) -> None:
    """List the standard instances and their records. library:NAME stands for an instance's file."""
    from biconpart.cli.library import show_library

    show_library(choice, output, markdown)


@app.command()
def bench(
    context: typer.Context,
    sources: Annotated[
        list[str] | None,
        Argument(
            metavar="[SUITE | FILE...]",
            help="quick (the default), paper, another suite, a .toml file, library:SET, or instances.",
        ),
    ] = None,
    methods: flags.Methods = None,
    start: flags.Start = None,
    workers: flags.Workers = None,
    scheduler: flags.Scheduler = None,
    output: flags.Folder = None,
    time_limit: flags.RunLimit = None,
    max_iterations: flags.MaxIterations = None,
    timeout: flags.Timeout = None,
    fresh: flags.Fresh = False,
    retry_failed: flags.RetryFailed = False,
    cells: flags.Cells = False,
    seeds: flags.Seeds = None,
    option: flags.StudyOptions = None,
    strict: flags.Strict = False,
    shard: Annotated[
        str | None, Option(metavar="I/N", help="Run the I-th of N equal shares of the runs.")
    ] = None,
    only: Annotated[str | None, Option(metavar="NAME", help="Run this instance of the suite alone.")] = None,
    seed: Annotated[int | None, Option(metavar="N", help="Run this seed alone.")] = None,
) -> None:
    """Run a suite and report on it. The same command resumes."""
    from biconpart.cli.studies import Arguments, run_bench

    raise typer.Exit(run_bench(Arguments.of(context.params, context.obj)))


@app.command()
def verify(
    context: typer.Context,
    sources: Annotated[
        list[str] | None, Argument(metavar="[FILE...]", help="Instances, or a .toml suite.")
    ] = None,
    methods: flags.Methods = None,
    start: flags.Start = None,
    workers: flags.Workers = None,
    scheduler: flags.Scheduler = None,
    output: flags.Folder = None,
    time_limit: flags.ProofLimit = None,
    timeout: flags.Timeout = None,
    fresh: flags.Fresh = False,
    retry_failed: flags.RetryFailed = False,
    seeds: flags.Seeds = None,
    option: flags.StudyOptions = None,
    strict: flags.Strict = False,
    fail_on_miss: Annotated[
        bool, Option("--fail-on-miss", help="Exit with 1 if a heuristic misses a proved optimum.")
    ] = False,
) -> None:
    """Hold heuristics against proved optima."""
    from biconpart.cli.studies import Arguments, run_verify

    raise typer.Exit(run_verify(Arguments.of(context.params, context.obj)))


@app.command()
@with_network_flags
def shrink(
    reading: dict[str, Any],
    file: NetworkFile,
    method: Annotated[str, Option(metavar="NAME", help="A method, module:function, or a label of --suite.")],
    output: Annotated[Path, Option(metavar="FILE", help="The small instance: .json or .json.gz.")],
    plot: Annotated[
        Path | None,
        Option(metavar="FILE", help="Its picture: .png, .svg or .pdf.  [default: .png beside it]"),
    ] = None,
    time_limit: Annotated[float, Option(metavar="SECONDS", help="Wall-clock time in all.")] = 60,
    run_time_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="For one run of the method.  [default: as in bench]")
    ] = None,
    max_iterations: flags.MaxIterations = None,
    seed: flags.Seed = 0,
    option: flags.MethodOptions = None,
    suite: Annotated[Path | None, Option(metavar="FILE", help="The suite that defines the method.")] = None,
) -> None:
    """Make a small instance on which a method still misses the optimum, crashes or answers wrongly.

    Ctrl-C keeps the smallest so far.
    """
    from biconpart.cli.shrinking import entrant_of, shrink_file

    entrant = entrant_of(method, suite, flags.options_from(option), run_time_limit, max_iterations)
    raise typer.Exit(shrink_file(file, reading, entrant, seed, time_limit, output, plot))


@app.command()
def report(
    folder: Annotated[Path, Argument(metavar="DIR", help="A results folder.")],
    cells: flags.Cells = False,
    strict: flags.Strict = False,
) -> None:
    """Rebuild the tables and the HTML page from stored runs."""
    from biconpart.cli.studies import show_report

    raise typer.Exit(show_report(folder, cells, strict))


@app.command()
def merge(
    folders: Annotated[list[Path], Argument(metavar="DIR...", help="Results folders, such as shards.")],
    output: Annotated[Path, Option(metavar="DIR", help="The joined folder. Runs that it holds stay.")],
    strict: flags.Strict = False,
) -> None:
    """Join results folders, and report on them. Exits with 1 if a shard is missing."""
    from biconpart.cli.studies import merge_folders

    raise typer.Exit(merge_folders(folders, output, strict))


@app.command()
def compare(
    old: Annotated[Path, Argument(metavar="OLD", help="A results folder.")],
    new: Annotated[Path, Argument(metavar="NEW", help="Another, with some of the same labels.")],
    strict: Annotated[bool, Option("--strict", help="A late run counts as failed.")] = False,
) -> None:
    """Compare two versions. Exits with 1 if a method is significantly worse in NEW, or fails more often."""
    from biconpart.cli.studies import compare_folders

    raise typer.Exit(compare_folders(old, new, strict))
