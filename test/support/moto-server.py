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


def let_athena_have_no_tags():
    """moto says that a workgroup without tags does not exist."""
    from moto.athena.models import AthenaBackend

    AthenaBackend.list_tags_for_resource = lambda self, arn: self.tagger.list_tags_for_resource(arn)


class Recent(str):
    def __gt__(self, other):
        return True


def keep_training_jobs_running():
    """moto ends a training job as it starts, and ended ones are not listed. Its filter by creation
    time compares text with a date, and fails."""
    from moto.sagemaker.models import FakeTrainingJob

    FakeTrainingJob.training_job_status = property(lambda job: "InProgress", lambda job, status: None)
    FakeTrainingJob.creation_time = property(lambda job: Recent(job.created), lambda job, text: setattr(job, "created", text))


# Each runs at its service's first call, since importing a service takes a while.
CORRECTIONS = {"athena": let_athena_have_no_tags, "sagemaker": keep_training_jobs_running}


def corrected(app):
    def serve(environ, start_response):
        service = re.search(r"/(\w+)/aws4_request", environ.get("HTTP_AUTHORIZATION", ""))
        if service and service[1] in CORRECTIONS:
            CORRECTIONS[service[1]]()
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
server._server.app = corrected(server._server.app)
print(server.get_host_and_port()[1], flush=True)
sys.stdin.read()
os._exit(0)
