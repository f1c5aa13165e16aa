// The `test` that journeys use: `page.goto('/')` is the built app, in a Chromium that may open folders.
import { test as base, expect } from '@playwright/test';
import { CONTENT_POLICY } from '../../src/core/content-policy.ts';
import { launchBrowser, type LaunchedBrowser } from './browser.ts';
import { makeTempProject, type TempProject } from './project.ts';
import { launchOpen, type OpenedFolder, serveApp } from './server.ts';

/**
 * The address bar's pop-ups take a second of each launch, though nobody sees them. The last such flag replaces
 * Playwright's, so those of its features that matter here are repeated.
 */
const leanFlag = `--disable-features=${[
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'WebUIOmniboxFullPopup', 'PreloadTopChromeWebUI'],
  ...['AvoidUnnecessaryBeforeUnloadCheckSync', 'DestroyProfileOnBrowserClose', 'HttpsUpgrades', 'PaintHolding'],
  ...[
    'AimEnabled',
    'LensOverlay',
    'MediaRouter',
    'NetworkTimeServiceQuerying',
    'OptimizationHints',
    'PreconnectToSearch',
  ],
]}`;

interface Fixtures {
  /** `test.use({ chromiumFlags: webGpuFlags })` */
  chromiumFlags: string[];
  /** Lets the app store itself for offline use, which would cost each journey a second. */
  keepsSite: boolean;
  launched: LaunchedBrowser;
  /** Uncaught errors of any page, which fail the test. A test that expects one takes it out of the list. */
  pageErrors: Error[];
  /** The path of a writable copy of a folder (by default the sample project; null for an empty one). */
  tempProject: (source?: string | null) => string;
  /** Runs `boutline open` until the test ends. */
  boutlineOpen: (folder: string, args?: string[]) => Promise<OpenedFolder>;
}

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's needs from its first parameter's pattern. */
export const test = base.extend<Fixtures, { appUrl: string }>({
  chromiumFlags: [[], { option: true }],
  keepsSite: [false, { option: true }],

  appUrl: [
    async ({}, use) => {
      const server = await serveApp({ headers: { 'Content-Security-Policy': CONTENT_POLICY } });
      await use(server.url);
      await server.close();
    },
    { scope: 'worker' },
  ],
  baseURL: ({ appUrl }, use) => use(appUrl),

  // Asks for tempProject so that the browser is closed, and has stopped writing, before the folders are removed.
  async launched(
    { chromiumFlags, keepsSite, baseURL, viewport, colorScheme, deviceScaleFactor, headless, tempProject },
    use,
  ) {
    void tempProject;
    const launched = await launchBrowser({
      flags: [leanFlag, ...chromiumFlags],
      baseURL,
      viewport,
      colorScheme,
      deviceScaleFactor,
      headless,
      serviceWorkers: keepsSite ? 'allow' : 'block',
    });
    await use(launched);
    await launched.close();
    expect(
      launched.errors.map((error) => error.stack || error.message),
      'uncaught errors in the page',
    ).toEqual([]);
  },
  context: ({ launched }, use) => use(launched.context),
  page: ({ launched }, use) => use(launched.page),
  pageErrors: ({ launched }, use) => use(launched.errors),

  async tempProject({}, use) {
    const projects: TempProject[] = [];
    await use((source) => {
      const project = makeTempProject(source);
      projects.push(project);
      return project.path;
    });
    for (const project of projects) project.remove();
  },

  async boutlineOpen({}, use) {
    const servers: OpenedFolder[] = [];
    await use(async (folder, args) => {
      const server = await launchOpen(folder, args);
      servers.push(server);
      return server;
    });
    await Promise.all(servers.map((server) => server.close()));
  },
});

export { expect };
