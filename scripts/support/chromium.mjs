import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fail, runTool, works } from './run.mjs';
import { aptInstall } from './system-packages.mjs';

function usualPlaces() {
  const { PATH = '', PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': programFiles32 } = process.env;
  const each = (directories, files) => files.flatMap((file) => directories.filter(Boolean).map((d) => join(d, file)));
  if (process.platform === 'win32') {
    const programs = ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'];
    return each([PROGRAMFILES, programFiles32, LOCALAPPDATA], programs);
  }
  const commands = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
  const apps = ['Chromium', 'Google Chrome', 'Microsoft Edge'].map((name) => `${name}.app/Contents/MacOS/${name}`);
  return [
    ...each([...PATH.split(delimiter), '/usr/bin'], commands),
    ...each(['/Applications', join(homedir(), 'Applications')], apps),
    '/opt/google/chrome/chrome',
  ];
}

// Ubuntu's "chromium" may be a stub that only asks for a snap. On Windows, --version opens a window.
const isUsable = (path) => existsSync(path) && (process.platform !== 'linux' || works(path, ['--version']));

export async function findChromium() {
  const chosen = process.env.BOUTLINE_CHROMIUM;
  if (chosen && !existsSync(chosen)) throw new Error(`BOUTLINE_CHROMIUM names ${chosen}, which does not exist.`);
  if (chosen) return chosen;
  const { chromium } = await import('@playwright/test');
  return [...usualPlaces(), chromium.executablePath()].find(isUsable) ?? null;
}

/** Finds or installs a Chromium, and passes it on to child processes. */
export async function installChromium() {
  let path = await findChromium().catch((error) => fail(error.message));
  if (!path && (await aptInstall('chromium'))) path = await findChromium();
  if (!path) {
    await runTool('@playwright/test', ['install', '--no-shell', 'chromium'], { command: 'playwright' });
    path = await findChromium();
  }
  if (!path) {
    fail('No Chromium was found, and none could be installed. Install Chrome, or set BOUTLINE_CHROMIUM to its path.');
  }
  process.env.BOUTLINE_CHROMIUM = path;
}
