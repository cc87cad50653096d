/** Chromium, a bundler and a loopback server. */
import { build } from 'esbuild';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, dirname, join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';

export const ROOT = join(import.meta.dirname, '../..');

export type Routes = Record<string, (response: ServerResponse) => unknown>;

function findChromium(): string {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const found = process.env.CHROMIUM ?? names.flatMap((name) => folders.map((at) => join(at, name))).find(existsSync);
  if (found === undefined) throw new Error('Chromium is not on the PATH: install it, or set CHROMIUM to its path');
  return found;
}

/** Bundles for a browser, where any use of a Node built-in is an error. Gives each file's content by its name. */
export async function bundle(contents: string, resolveDir = ROOT): Promise<Map<string, Uint8Array>> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir },
    entryNames: 'main',
    outdir: '/',
    platform: 'browser',
    format: 'esm',
    bundle: true,
    splitting: true,
    minify: true,
    write: false,
  });
  return new Map(outputFiles.map(({ path, contents }) => [path.slice(1), contents]));
}

export function file(type: string, content: string | Uint8Array): Routes[string] {
  return (response) => response.writeHead(200, { 'content-type': type }).end(content);
}

/** Serves the bundle of a module as `/bundle/main.js`. */
export async function bundleRoutes(module: string): Promise<Routes> {
  const files = [...(await bundle(readFileSync(module, 'utf8'), dirname(module)))];
  return Object.fromEntries(files.map(([name, content]) => [`/bundle/${name}`, file('text/javascript', content)]));
}

async function serve(routes: Routes) {
  const server = createServer(({ url = '/' }, response) =>
    (routes[url] ?? (() => response.writeHead(404).end()))(response),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  // A server on a TCP port has this kind of address.
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` };
}

export function launch(): Promise<Browser> {
  // Chromium looks up its maker's hosts at every start, unless no name resolves.
  const args = ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  return chromium.launch({ executablePath: findChromium(), args });
}

/** Gives each test of a suite a new page at `/`, and fails the test if the page throws. */
export function useSite(makeRoutes: () => Promise<Routes>): { page: Page; routes: Routes } {
  // The hooks fill it in before any test runs.
  const site = {} as { page: Page; routes: Routes };
  let served: Awaited<ReturnType<typeof serve>>;
  let browser: Browser;
  before(async () => {
    served = await serve((site.routes = await makeRoutes()));
    browser = await launch();
  });
  beforeEach(async () => {
    site.page = await browser.newPage();
    await site.page.goto(served.url);
  });
  afterEach(async () => {
    const [error] = await site.page.pageErrors();
    await site.page.close();
    if (error) throw error;
  });
  after(async () => {
    await browser?.close();
    served?.server.close().closeAllConnections();
  });
  return site;
}
