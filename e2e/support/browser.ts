// Launching a browser, for journeys and benchmarks alike.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { type BrowserContext, type BrowserContextOptions, chromium, type Page } from '@playwright/test';
import { findChromium } from '../../scripts/support/chromium.mjs';

/** Without a GPU, this gives a software adapter. */
export const webGpuFlags = ['--enable-unsafe-webgpu'];

export interface Profile {
  path: string;
  remove(): void;
}

/** A profile that lets pages use any folder they are given, without a prompt that nobody could answer. */
export function makeProfile(access: 'readwrite' | 'read' = 'readwrite'): Profile {
  const path = mkdtempSync(join(tmpdir(), 'boutline-profile-'));
  const [allow, block] = [1, 2];
  const settings = { file_system_read_guard: allow, file_system_write_guard: access === 'read' ? block : allow };
  // Safe Browsing would ask Google about the files that a test writes, and wait for the answer.
  const preferences = { profile: { default_content_setting_values: settings }, safebrowsing: { enabled: false } };
  mkdirSync(join(path, 'Default'));
  writeFileSync(join(path, 'Default', 'Preferences'), JSON.stringify(preferences));
  return { path, remove: () => rmSync(path, { recursive: true, force: true, maxRetries: 5 }) };
}

export interface LaunchOptions extends BrowserContextOptions {
  flags?: string[];
  /** To start again with an earlier browser's storage. Without it, a new profile lasts until `close`. */
  profile?: Profile;
  headless?: boolean;
}

export interface LaunchedBrowser {
  context: BrowserContext;
  page: Page;
  /** Uncaught errors of all its pages so far. */
  errors: Error[];
  /** Ends the browser at once, as a crash would. */
  kill(): Promise<void>;
  close(): Promise<void>;
}

let executable: Promise<string | null> | undefined;

export async function launchBrowser({ flags = [], profile, ...options }: LaunchOptions = {}): Promise<LaunchedBrowser> {
  const executablePath = await (executable ??= findChromium());
  if (!executablePath) throw new Error('No Chromium was found. "npm test" installs one, or set BOUTLINE_CHROMIUM.');
  const { path, remove } = profile ?? makeProfile();
  const context = await chromium.launchPersistentContext(path, {
    executablePath,
    args: flags,
    viewport: { width: 1366, height: 768 },
    ...options,
  });
  const errors: Error[] = [];
  context.on('weberror', (event) => errors.push(event.error()));
  // tsx, which runs the benchmarks, wraps named functions in this helper, even those sent to page.evaluate.
  const nameHelper = 'globalThis.__name ??= (target) => target';
  await context.addInitScript(nameHelper);

  return {
    context,
    page: context.pages()[0] ?? (await context.newPage()),
    errors,
    async kill() {
      const session = await context.browser()!.newBrowserCDPSession();
      const { processInfo } = await session.send('SystemInfo.getProcessInfo');
      const closed = new Promise((resolve) => context.once('close', resolve));
      const { id } = processInfo.find(({ type }) => type === 'browser')!;
      // Playwright gives the browser a process group of its own, so its helpers go down in the same instant.
      process.kill(process.platform === 'win32' ? id : -id, 'SIGKILL');
      await closed;
    },
    async close() {
      await context.close();
      if (!profile) remove();
    },
  };
}

/** Drops a folder from the disk on the page, as a user would. Wait until the page is ready for it. */
export async function dropFolder(page: Page, path: string, dragMs = 0): Promise<void> {
  const session = await page.context().newCDPSession(page);
  const { width, height } = page.viewportSize() ?? { width: 400, height: 400 };
  const drag = { x: width / 2, y: height / 2, data: { items: [], files: [resolve(path)], dragOperationsMask: 1 } };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    if (type === 'drop' && dragMs > 0) await page.waitForTimeout(dragMs);
    await session.send('Input.dispatchDragEvent', { type, ...drag });
  }
  await session.detach();
}

/** The system's folder dialog cannot be driven, so it gets the handle of a folder that is dropped past the app. */
export async function answerFolderPicker(page: Page, path: string): Promise<void> {
  await page.evaluate(() => {
    const take = (event: DragEvent) => {
      const handle = event.dataTransfer!.items[0].getAsFileSystemHandle();
      Object.assign(window, { showDirectoryPicker: () => handle, isPickerReady: true });
      event.preventDefault();
      event.stopImmediatePropagation();
      dispatchEvent(new DragEvent('dragleave', { dataTransfer: event.dataTransfer }));
    };
    addEventListener('drop', take, { capture: true, once: true });
  });
  await dropFolder(page, path);
  await page.waitForFunction('window.isPickerReady');
}
