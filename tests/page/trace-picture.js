// Opens a trace in the Aspire dashboard, waits for its last span and takes a picture. For scripts/check-traces.
import { chromium } from 'playwright-core';

const { URL: url, CHROMIUM, PICTURE } = process.env;

const browser = await chromium.launch({ executablePath: CHROMIUM });
try {
  const page = await browser.newPage({ viewport: { width: 1300, height: 640 } });
  await page.route(other => other.origin !== new URL(url).origin, route => route.abort());
  await page.goto(url);
  await page.getByText('efxpo.send').first().waitFor({ timeout: 90_000 });

  // The trace itself, below the dashboard's banners.
  await page.screenshot({ path: PICTURE, clip: { x: 70, y: 115, width: 1230, height: 445 } });
} finally {
  await browser.close();
}
