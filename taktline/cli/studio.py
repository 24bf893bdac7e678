"""`taktline studio`."""

import os
import threading
from contextlib import suppress
from typing import Annotated

from typer import Argument, Option

from taktline.cli import console, flags
from taktline.cli.table_flags import TableFlags
from taktline.files import check_outputs
from taktline.lines.overrides import overridden


@flags.with_flag_groups
def studio(
    file: flags.File,
    design: Annotated[
        str | None,
        Argument(metavar="[X.design]", help="The design to open and to save. Default: FILE, ending in .design."),
    ] = None,
    *,
    port: Annotated[
        int, Option("--port", metavar="N", min=0, max=65535, show_default=False, help="Default: a free one.")
    ] = 0,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the page's address.")] = False,
    overrides: flags.Overrides,
    table: TableFlags,
) -> None:
    """Edit, check and solve a design on a local page. Ctrl-C ends it."""
    import webbrowser

    from taktline.studio.desk import Desk
    from taktline.studio.draft import Trial
    from taktline.studio.files import DesignFile, LineFile
    from taktline.studio.server import Studio

    files = [file, *filter(None, table.files)]
    lasting = overrides._replace(takt=None, demand=None, without=None)  # these three can be changed on the page
    source = LineFile(files, lambda: overridden(table.load(file), *lasting))
    line = overridden(source.line, takt=overrides.takt, demand=overrides.demand, without=overrides.without)
    console.show_diagnostics(line.warnings)
    absent = frozenset(new.name for old, new in zip(source.line.resources, line.resources, strict=True) if new != old)
    design = design or f"{os.path.splitext(file)[0]}.design"
    check_outputs([design], files)
    desk = Desk(source, DesignFile(design, line), Trial(overrides.takt, overrides.demand, absent))
    server = Studio(desk, port)
    if not desk.draft.stations:
        desk.solve()
    with suppress(KeyboardInterrupt):
        console.say(str(server.address))
        console.tell(f"The studio {'edits' if desk.saved.stations else 'will save to'} {design}. Ctrl-C ends it.")
        if not no_browser:  # opening may not return until the browser is closed
            threading.Thread(target=webbrowser.open, args=(str(server.address),), daemon=True).start()
        server.serve()
    if desk.is_unsaved:
        console.tell(f"note: the design on the page was not saved to {design}")
