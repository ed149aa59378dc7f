import {once} from "node:events";
import {type IncomingMessage, type Server, type ServerResponse, createServer} from "node:http";
import type {AddressInfo} from "node:net";
import {WebSocketServer} from "ws";
import {InputError} from "../../engine/errors.js";
import {mediaType} from "../../publish/media.js";
import {type Site, isPage} from "../render.js";
import {escapeHtml} from "../../publish/single-file/format.js";

export interface PreviewServer {
  url: string;
  /** Serves this site, or in place of every page this message, and reloads the pages that are open. */
  show(content: Site | string): void;
  close(): void;
}

const FIRST_PORT = 3000;

/** Serves on loopback only, since a preview shows participant ids. Without a port, it takes the first free one. */
export async function servePreview(port?: number): Promise<PreviewServer> {
  let content: Site | string = "The study is being analysed. This page will reload.";
  let edition = String(Date.now());

  const server = createServer((request, response) => {
    if (isLocal(request)) respond(request, response, content, edition);
    else response.writeHead(403).end("A preview answers only to localhost.");
  });
  await listen(server, port);
  const sockets = new WebSocketServer({server});
  sockets.on("connection", (socket) => socket.on("error", () => {}).send(edition));

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    show(next) {
      content = next;
      edition = String(+edition + 1);
      for (const socket of sockets.clients) socket.send(edition);
    },
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    }
  };
}

/** Another site could point its own name at this machine, and then read the answers. */
function isLocal({headers}: IncomingMessage): boolean {
  return /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i.test(headers.host ?? "");
}

function respond(request: IncomingMessage, response: ServerResponse, content: Site | string, edition: string): void {
  const path = requestedPath(request);
  const body = typeof content !== "string" ? content.get(path) : isPage(path) ? messagePage(content) : undefined;
  if (body === undefined) return void response.writeHead(404).end("The report has no such file.");
  const reload = `<script>new WebSocket("ws://" + location.host).onmessage = ({data}) => data === "${edition}" || location.reload();</script>`;
  response.writeHead(200, {"content-type": mediaType(path), "cache-control": "no-store"});
  response.end(isPage(path) ? String(body).replace("</head>", `${reload}\n</head>`) : body);
}

function requestedPath({url = "/"}: IncomingMessage): string {
  try {
    return decodeURIComponent(url.replace(/\?.*/, "").slice(1)) || "index.html";
  } catch {
    return "";
  }
}

function messagePage(message: string): string {
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>netcohort preview</title>
</head>
<body style="font: 16px/1.5 system-ui, sans-serif; max-width: 50rem; margin: 3rem auto; padding: 0 1rem;">
<main><h1>No report yet</h1><pre style="font: inherit; white-space: pre-wrap; overflow-wrap: anywhere;">${escapeHtml(message)}</pre></main>
</body>
</html>
`;
}

async function listen(server: Server, asked?: number): Promise<void> {
  for (let port = asked ?? FIRST_PORT; ; ++port) {
    try {
      return void (await once(server.listen(port, "127.0.0.1"), "listening"));
    } catch (error) {
      const {code} = error as NodeJS.ErrnoException;
      if (code !== "EADDRINUSE" && code !== "EACCES") throw error;
      if (asked === undefined) continue;
      throw new InputError({cause: `Port ${port} is not free.`, remedy: "Choose another, or leave out --port."});
    }
  }
}
