import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import http, { type IncomingMessage, type ServerResponse } from "node:http";
import https from "node:https";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Outcome } from "./dispatch";
import type { Request } from "./service";

/** Made afresh for each server, so that no key is checked in and none runs out. */
async function makeCertificate() {
  const folder = await mkdtemp(join(tmpdir(), "fake-aws-"));
  const [keyFile, caFile] = [join(folder, "key.pem"), join(folder, "ca.pem")];
  await promisify(execFile)("openssl", [
    ..."req -x509 -nodes -days 2 -newkey rsa:2048 -subj /CN=localhost".split(" "),
    ...["-addext", "subjectAltName=DNS:localhost,IP:127.0.0.1", "-keyout", keyFile, "-out", caFile],
  ]);
  return { folder, caFile, key: await readFile(keyFile), cert: await readFile(caFile) };
}

function requestOf(origin: string, message: IncomingMessage, body: Buffer): Request {
  // Not `new URL`, which would resolve dots in an object's key. A proxy may send the origin too.
  const [, path = "/", query] =
    /^(?:https?:\/\/[^/]+)?([^?]*)\??(.*)$/.exec(message.url ?? "") ?? [];
  const { method = "", headers } = message;
  return { method, origin, path, query: new URLSearchParams(query), headers, body };
}

function carryOut(outcome: Outcome, response: ServerResponse) {
  if (outcome === "hang") return;
  if (outcome === "close") {
    response.destroy();
    return;
  }
  const { status, headers } = outcome.send;
  const body = Buffer.from(outcome.send.body);
  // A 204 has no body that could stall.
  const stalledStatus = status === 204 ? 200 : status;
  const length = body.length + (outcome.stall ? 1 : 0);
  response.writeHead(outcome.stall ? stalledStatus : status, {
    ...headers,
    "content-length": length,
  });
  if (!outcome.stall) response.end(body);
  else if (body.length < 2) response.flushHeaders();
  else response.write(body.subarray(0, body.length / 2));
}

export async function listen(tls: boolean, handle: (request: Request) => Promise<Outcome>) {
  const certificate = tls ? await makeCertificate() : undefined;
  const server = certificate ? https.createServer(certificate) : http.createServer();
  // Closing an idle connection races with a client's next use of it, which would show as a retry.
  server.keepAliveTimeout = 0;
  await once(server.listen({ host: "127.0.0.1", port: 0, backlog: 4096 }), "listening");
  const { port } = server.address() as AddressInfo;
  const url = `${tls ? "https" : "http"}://127.0.0.1:${port}`;

  server.on("request", (message: IncomingMessage, response: ServerResponse) => {
    const chunks: Buffer[] = [];
    message.on("data", (chunk: Buffer) => chunks.push(chunk));
    message.on("end", () => {
      void handle(requestOf(url, message, Buffer.concat(chunks))).then((outcome) => {
        carryOut(outcome, response);
      });
    });
  });

  return {
    url,
    caFile: certificate?.caFile,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
      if (certificate) await rm(certificate.folder, { recursive: true, force: true });
    },
  };
}
