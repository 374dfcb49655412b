import { readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { createSecureContext, type SecureContext } from "node:tls";
import { NodeHttpHandler } from "@smithy/node-http-handler";
import { HttpProxyAgent } from "http-proxy-agent";
import { HttpsProxyAgent } from "https-proxy-agent";
import { messageOf, TagPolicyError } from "../../errors";
import { fromEnv, type Profile } from "../identity/profile";
import type { AwsSettings } from "../identity/settings";
import type { Bounds } from "./bounds";
import { ForeignReply, throwIfForeign } from "./foreign-replies";
import { boundIdleSockets } from "./sockets";

type Handle = NodeHttpHandler["handle"];

/** Carries every client's requests, with the proxy and CA settings that the SDK ignores. */
export class Transport {
  readonly metadata = { handlerProtocol: "http/1.1" };
  private readonly agents = new Set<http.Agent>();
  private readonly direct: NodeHttpHandler;
  private readonly proxied: NodeHttpHandler;
  private readonly unproxiedHosts: string[];

  constructor(settings: AwsSettings, profile: Profile, bounds: Bounds) {
    const caBundle = settings.caBundle ?? fromEnv("AWS_CA_BUNDLE") ?? profile.values.ca_bundle;
    const options = { keepAlive: true, secureContext: trusting(caBundle) };
    const handlerOf = (httpAgent: http.Agent, httpsAgent: http.Agent): NodeHttpHandler => {
      this.agents.add(httpAgent).add(httpsAgent);
      return new NodeHttpHandler({
        httpAgent,
        // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- Any agent will do.
        httpsAgent: httpsAgent as https.Agent,
        connectionTimeout: bounds.connect,
        socketTimeout: bounds.silence,
      });
    };
    const [plain, secure] = [new http.Agent(options), new https.Agent(options)];
    const httpProxy = proxyUrl(settings.httpProxy ?? fromEnv("http_proxy", "HTTP_PROXY"));
    const httpsProxy = proxyUrl(
      settings.httpsProxy ?? fromEnv("https_proxy", "HTTPS_PROXY") ?? settings.httpProxy,
    );
    this.direct = handlerOf(plain, secure);
    this.proxied = handlerOf(
      httpProxy ? new HttpProxyAgent(httpProxy, options) : plain,
      httpsProxy ? new TunnelAgent(httpsProxy, options) : secure,
    );
    this.agents.forEach(boundIdleSockets);
    this.unproxiedHosts = (settings.noProxy ?? fromEnv("no_proxy", "NO_PROXY") ?? "")
      .split(",")
      .map((host) =>
        host
          .trim()
          .toLowerCase()
          .replace(/^\*?\./, ""),
      )
      .filter(Boolean);
  }

  async handle(...[request, options]: Parameters<Handle>): ReturnType<Handle> {
    const names = [request.hostname, `${request.hostname}:${String(request.port ?? 443)}`];
    const isDirect = this.unproxiedHosts.some(
      (host) => host === "*" || names.some((name) => name === host || name.endsWith(`.${host}`)),
    );
    const result = await (isDirect ? this.direct : this.proxied).handle(request, options);
    await throwIfForeign(result.response);
    return result;
  }

  close(): void {
    for (const agent of this.agents) agent.destroy();
  }
}

/**
 * The library applies its TLS options to the proxy only, not to the host behind it. And it passes
 * off the proxy's refusal as that host's reply.
 */
class TunnelAgent extends HttpsProxyAgent<string> {
  override async connect(
    ...[request, options]: Parameters<HttpsProxyAgent<string>["connect"]>
  ): ReturnType<HttpsProxyAgent<string>["connect"]> {
    const { secureContext } = this.connectOpts;
    let status = 0;
    request.once("proxyConnect", ({ statusCode }: { statusCode: number }) => (status = statusCode));
    const socket = await super.connect(request, Object.assign({}, options, { secureContext }));
    if (status === 200) return socket;
    socket.destroy();
    throw new ForeignReply(status, "from the proxy, which opened no connection", true);
  }
}

function trusting(caBundle: string | undefined): SecureContext | undefined {
  if (caBundle === undefined) return undefined;
  try {
    return createSecureContext({ ca: readFileSync(caBundle) });
  } catch (error) {
    throw new TagPolicyError(
      "invalid-input",
      `The CA bundle cannot be read (${messageOf(error)}). Correct AWS_CA_BUNDLE or aws:customCaBundle.`,
    );
  }
}

function proxyUrl(text: string | undefined): string | undefined {
  if (!text) return undefined;
  const url = text.includes("://") ? text : `http://${text}`;
  if (/^https?:/i.test(url) && URL.canParse(url)) return url;
  // The text is not shown: it may hold a password.
  throw new TagPolicyError(
    "invalid-input",
    "The proxy setting is not an HTTP or HTTPS URL. Give one such as http://proxy.example:3128.",
  );
}
