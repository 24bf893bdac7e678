"""`taktline methods`."""

from taktline.cli import console, flags
from taktline.cli.table_flags import TableFlags
from taktline.reports.columns import table as columns
from taktline.reports.conflict_text import place_text
from taktline.solving import choice


@flags.with_flag_groups
def methods(file: flags.File, *, as_json: flags.Json = False, overrides: flags.Overrides, table: TableFlags) -> None:
    """List the methods that apply to a line, and why each other does not."""
    found = choice.methods_for(flags.read_line(file, table, overrides))
    console.tell(*(f"note: {failure}" for failure in choice.broken_backends()))
    usable = [method for method in found if method.refusal is None]
    if as_json:
        keys = ("backend", "method", "exact", "summary", "options")
        console.say_json([{key: getattr(method, key) for key in keys} for method in usable])
        return
    rows = [("Backend", "Method", "Exact", "What it does")]
    for method in usable:
        rows.append((method.backend, method.method, "yes" if method.exact else "no", method.summary))
        if method.options:
            rows.append(("", "", "", "--option " + ", ".join(f"{k}={v:g}" for k, v in method.options.items())))
    console.say(*columns(rows, "<<<<"))
    backends: dict[tuple[str, str], list[str]] = {}
    for method in found:
        if method.refusal is not None:
            place = f" ({place_text(method.statement)})" if method.statement else ""
            backends.setdefault((method.method, method.refusal + place), []).append(method.backend)
    if backends:
        refused = [(", ".join(names), name, reason) for (name, reason), names in backends.items()]
        console.say("", *columns([("Backend", "Method", "Why it does not apply"), *refused], "<<<"))
