// Runs real servers, the real tool and a real browser. scripts/check-page sets the four variables.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { after, before } from 'node:test';
import { chromium } from 'playwright-core';
import { settled } from './actions.js';

const { SERVER_DLL, TOOL_DLL, CHROMIUM, SCREENSHOTS } = process.env;

/** Runs the server on ports that the system picks. */
export async function startServer(settings = {}) {
  const ports = ['Grpc', 'Http', 'Management'].map(name => [`Kestrel__Endpoints__${name}__Url`, 'http://127.0.0.1:0']);
  const child = spawn('dotnet', [SERVER_DLL], {
    cwd: dirname(SERVER_DLL),
    env: { ...process.env, ...Object.fromEntries(ports), ...settings },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const stop = () => {
    child.kill('SIGKILL');
    return exited;
  };

  for await (const line of createInterface({ input: child.stdout, signal: AbortSignal.timeout(60_000) })) {
    const [, url] = /listening on: (\S+) \(Http\)/.exec(line) ?? [];
    if (url) {
      setImmediate(() => child.stdout.resume());
      return { url, stop };
    }
  }
  await stop();
  throw new Error('The server did not start.');
}

/** Starts a browser and a server for a file of tests, and returns what opens the page in a tab of its own. */
export function usePage() {
  let browser, server;
  before(async () => {
    // The name stands for a host without TLS, to which a browser grants less than to localhost.
    browser = await chromium.launch({
      executablePath: CHROMIUM, args: ['--host-resolver-rules=MAP plain.test 127.0.0.1', '--no-proxy-server'],
    });
    server = await startServer();
  });
  after(() => Promise.all([browser?.close(), server?.stop()]));
  return (t, { url = server.url, ...options } = {}) => openPage(t, browser, url, options);
}

export function runTool(args, input) {
  return spawnSync('dotnet', [TOOL_DLL, ...args], { input, encoding: 'utf8', timeout: 120_000 });
}

/** Opens the page. The test fails on a script error, a breach of the page's policy, or a request to elsewhere. */
async function openPage(t, browser, url, options) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, ...options });
  page.setDefaultTimeout(60_000);
  const faults = [];
  page.on('pageerror', error => faults.push(error.message));
  page.on('dialog', dialog => faults.push(dialog.message()) && dialog.dismiss());
  page.on('request', request => request.url().includes(new URL(url).origin) || faults.push(request.url()));
  page.on('console', message => {
    if (message.type() === 'error' && !message.location().url.endsWith('/page/answer')) {
      faults.push(message.text());
    }
  });
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  await settled(page);
  return page;
}

export function screenshot(page, name) {
  return page.screenshot({ path: join(SCREENSHOTS, `${name}.png`), fullPage: true });
}
