"""Send all that one change does to a page as one message, so that the browser draws it in one frame.

ipywidgets sends a message for each widget, and each costs the kernel, the server and the browser time.
Only a page that can unpack a batch asks for them (`server/template/sliders.js`). In JupyterLab and in plain
Voila nobody asks, and the widgets send their own messages.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import comm
import ipywidgets as w

TARGET = "punchlab.batch"

_send_alone = w.Widget._send
_channel: Any = None
_held: list[tuple[str, dict[str, Any], list[Any]]] | None = None


def offer() -> None:
    """Let this kernel's one browser ask for batches."""
    comm.get_comm_manager().register_target(TARGET, _accept)


def _accept(channel: Any, _: Any) -> None:
    global _channel
    _channel = channel
    w.Widget._send = _hold  # ipywidgets has no hook for the messages of all widgets


def _hold(widget: w.Widget, msg: dict[str, Any], buffers: list[Any] | None = None) -> None:
    # An Output has to tell the browser that it captures before the kernel prints.
    if _held is None or widget.comm is None or isinstance(widget, w.Output):
        _send_alone(widget, msg, buffers)
    else:
        _held.append((widget.model_id, msg, buffers or []))


@contextmanager
def together() -> Iterator[None]:
    """Hold the widgets' messages back until the outermost `with` block ends, even if by an exception."""
    global _held
    if _channel is None or _held is not None:
        yield
        return
    _held = []
    try:
        yield
    finally:
        held, _held = _held, None
        if held:
            messages = [{"widget": widget, "data": data, "buffers": len(buffers)} for widget, data, buffers in held]
            _channel.send({"messages": messages}, buffers=[buffer for *_, buffers in held for buffer in buffers])
