import asyncio
import time

import zmq
import zmq.asyncio
from jupyter_client.session import Session

from punchlab.server.kernels import ShellChannel


def test_a_reply_that_arrives_just_before_a_send_is_still_read():
    async def exchange():
        session = Session()
        with zmq.asyncio.Context() as context, context.socket(zmq.PAIR) as ours:
            ours.bind("inproc://shell")
            with zmq.Context.shadow(context).socket(zmq.PAIR) as kernel:
                kernel.connect("inproc://shell")
                channel = ShellChannel(ours, session)
                waiting = asyncio.ensure_future(channel.get_msg())
                await asyncio.sleep(0.05)
                session.send(kernel, "execute_reply")
                time.sleep(0.05)  # the event loop must not see the reply before the send does
                channel.send(session.msg("comm_msg"))
                return await asyncio.wait_for(waiting, 10)

    assert asyncio.run(exchange())["msg_type"] == "execute_reply"
