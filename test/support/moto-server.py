"""Serves moto on a free loopback port, which it prints. It stops when its standard input closes, so
it cannot outlive a parent that was killed."""

import logging, os, re, sys
from datetime import datetime, timezone
from moto.server import ThreadedMotoServer
from werkzeug.wrappers import Response


def in_utc(text):
    return '"%s"' % datetime.fromisoformat(text).astimezone(timezone.utc).strftime("%Y-%m-%dT%H:%M:%SZ")


def in_seconds(text):
    return str(datetime.fromisoformat(text).timestamp())


# moto writes these services' times in forms that AWS does not, and the JavaScript SDK refuses them.
TIME_FORMATS = {"kafka": in_utc, "bedrock": in_utc, "connect": in_seconds}
TIME = re.compile(r'("[cC]reat\w+Time": )"([^"]+)"')


def with_valid_times(app):
    def serve(environ, start_response):
        service = re.search(r"/(\w+)/aws4_request", environ.get("HTTP_AUTHORIZATION", ""))
        rewrite = service and TIME_FORMATS.get(service[1])
        if not rewrite:
            return app(environ, start_response)
        reply = Response.from_app(app, environ)
        reply.set_data(TIME.sub(lambda time: time[1] + rewrite(time[2]), reply.get_data(as_text=True)))
        return reply(environ, start_response)

    return serve


logging.getLogger("werkzeug").setLevel(logging.ERROR)
server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
server.start()
server._server.app = with_valid_times(server._server.app)
print(server.get_host_and_port()[1], flush=True)
sys.stdin.read()
os._exit(0)
