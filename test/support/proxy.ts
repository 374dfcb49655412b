import { once } from "node:events";
import { createServer } from "node:http";
import { connect as dial, type AddressInfo, type Socket } from "node:net";

/** A proxy that tunnels to one loopback server only. It notes and refuses every other host, or never answers. */
export async function startProxy(targetUrl: string) {
  const sockets: Socket[] = [];
  const state = { url: "", asked: [] as string[], isSilent: false };
  const server = createServer().on("connect", ({ url = "" }, client: Socket) => {
    state.asked.push(url);
    sockets.push(client.on("error", () => {}));
    if (state.isSilent) return;
    const { host, port } = new URL(targetUrl);
    if (url !== host) return void client.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    const upstream = dial(Number(port), "127.0.0.1").on("error", () => {});
    sockets.push(upstream);
    client.write("HTTP/1.1 200 OK\r\n\r\n");
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  state.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const close = () => {
    for (const socket of sockets) socket.destroy();
    server.close();
  };
  return Object.assign(state, { close });
}
