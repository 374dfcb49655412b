import { once } from "node:events";
import { createServer, request, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { startMoto } from "../../test/support/moto";

/** Starts moto, with answers to the two calls that it lacks. A plan would add a note on each. */
export async function startEmulator() {
  const moto = await startMoto({ MOTO_EC2_LOAD_DEFAULT_AMIS: "false" });
  const server = createServer((call, reply) => {
    serve(moto.url, call, reply).catch(() => reply.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close().closeAllConnections();
      await moto.close();
    },
  };
}

async function serve(motoUrl: string, call: IncomingMessage, reply: ServerResponse) {
  const { method, url: path, headers } = call;
  const answer = (body: object) =>
    reply.setHeader("content-type", "application/json").end(JSON.stringify(body));
  if (headers.authorization?.includes("/dlm/aws4_request")) return answer({ Policies: [] });

  const target = String(headers["x-amz-target"]);
  if (target.endsWith(".ListLogGroups")) {
    const described = target.replace("List", "Describe");
    const asked = { ...headers, "x-amz-target": described, "content-length": "2" };
    const [groups] = await once(request(motoUrl, { method, headers: asked }).end("{}"), "response");
    const { logGroups } = (await json(groups)) as { logGroups: { arn: string }[] };
    return answer({
      logGroups: logGroups.map((it) => ({ ...it, logGroupArn: it.arn.replace(/:\*$/, "") })),
    });
  }
  const [passed] = await once(call.pipe(request(motoUrl, { method, path, headers })), "response");
  return passed.pipe(reply.writeHead(passed.statusCode, passed.headers));
}
