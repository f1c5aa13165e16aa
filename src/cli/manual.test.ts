import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import Slugger, { slug } from 'github-slugger';
import { describe, expect, it, vi } from 'vitest';
import {
  argumentsOf,
  commandLinesIn,
  examplesIn,
  generatedPage,
  listPages,
  markdownTable,
} from '../../e2e/support/manual.ts';
import { root } from '../../scripts/support/paths.mjs';
import { readLabelJson } from '../formats/boutline/label-json.ts';
import { parseMapPlan } from '../formats/map-plan/read.ts';
import { parseCard } from '../formats/onnx/heatmap-card.ts';
import { parsePlan } from '../formats/plan/read.ts';
import { parseRule } from '../formats/rules/read.ts';
import { tempDirectory } from '../storage/temp-directory.fixtures.ts';
import { assetPath } from './assets.ts';
import { commandsOf, exampleOf, helpAfterFlags, nameOf } from './program.fixtures.ts';
import { buildProgram } from './program.ts';

const pages = listPages();
const proseOf = (page) => readFileSync(join(root, page), 'utf8').replace(/^```.*?^```/gms, '');
const commands = commandsOf(buildProgram()).filter((command) => command.commands.length === 0);

/** The name of the command that a line would run, or the parser's complaint. Nothing is run. */
function commandRunBy(line) {
  const program = buildProgram();
  let found;
  for (const command of [program, ...commandsOf(program)]) {
    command.exitOverride().configureOutput({ writeOut() {}, writeErr() {} });
    if (command.commands.length === 0) command.action(() => void (found = nameOf(command)));
  }
  try {
    program.parse(argumentsOf(line), { from: 'user' });
  } catch (error) {
    return error.exitCode === 0 ? 'boutline' : error.message;
  }
  return found;
}

describe('examples', () => {
  it('in --help run their own command', () => {
    expect(commands.map((command) => commandRunBy(exampleOf(command)))).toEqual(commands.map(nameOf));
  });

  it('in the manual are accepted by the program', () => {
    const lines = pages.filter((page) => page !== 'docs/commands.md').flatMap(commandLinesIn);
    expect(lines.length).toBeGreaterThan(50);
    expect(lines.map((line) => [line, commandRunBy(line)]).filter(([, run]) => !run.startsWith('boutline'))).toEqual(
      [],
    );
    expect(commandRunBy('boutline map plan.yaml --out-dir map --colour')).toContain('unknown option');
  });

  it('within a sentence name commands and flags that exist', () => {
    const wrong = pages.flatMap((page) =>
      [...proseOf(page).matchAll(/`boutline ([a-z][^`]*)`/g)].flatMap(([, text]) => {
        const words = text.split(/\s+/);
        let command = buildProgram();
        while (command?.commands.length && /^[a-z]/.test(words[0] ?? '')) {
          const word = words.shift();
          command = command.commands.find((own) => [own.name(), ...own.aliases()].includes(word));
        }
        const known = ['--help', ...(command?.options.map(({ long }) => long) ?? [])];
        const flags = words.flatMap((word) => /^--[\w-]+/.exec(word) ?? []);
        return command && flags.every((flag) => known.includes(flag)) ? [] : `${page}: boutline ${text}`;
      }),
    );
    expect(wrong).toEqual([]);
  });

  it('of plans, rules, cards and labels are read by their readers', () => {
    for (const page of pages) {
      for (const yaml of examplesIn(page, 'yaml')) {
        const parse = /^definition:/m.test(yaml) ? parseRule : /map|discover/.test(page) ? parseMapPlan : parsePlan;
        expect(() => parse(yaml, page)).not.toThrow();
      }
      for (const json of examplesIn(page, 'json')) {
        const [bytes, value] = [new TextEncoder().encode(json), JSON.parse(json)];
        if (page.includes('pose-networks')) expect(parseCard(bytes, page, { strict: true })).not.toEqual({});
        if (value.recordings) expect(readLabelJson(bytes, page).recordings).toHaveLength(value.recordings.length);
      }
    }
  });

  it('of the library run on the sample', async () => {
    const directory = tempDirectory();
    cpSync(assetPath('sample'), join(directory, 'my-project'), { recursive: true });
    const example = examplesIn('docs/cli.md', 'js')[0]
      .replace("'boutline'", JSON.stringify(pathToFileURL(join(root, 'src', 'index.ts')).href))
      .replace("'my-project'", JSON.stringify(join(directory, 'my-project')));
    writeFileSync(join(directory, 'example.js'), example);
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    const printed = await import(join(directory, 'example.js'))
      .then(() => log.mock.calls.flat(2))
      .finally(() => log.mockRestore());
    expect(printed).toContainEqual(expect.stringMatching(/^simulated-1: [1-9]/));
  });
});

it('every link in the manual leads to a file and a heading, and every page is linked', () => {
  function anchorsOf(page) {
    const slugger = new Slugger();
    return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      slugger.slug(title.replace(/\]\([^)]*\)/g, '')),
    );
  }
  const links = pages.flatMap((page) =>
    [
      ...proseOf(page)
        .replace(/`[^`\n]*`/g, '')
        .matchAll(/\]\(([^)\s]+)\)|\b(?:src|href|srcset)="([^"]+)"/g),
    ]
      .map(([, link, inTag]) => link ?? inTag)
      .filter((link) => !/^[a-z]+:/.test(link))
      .map((link) => {
        const [path, anchor] = link.split('#');
        return { page, link, anchor, target: path ? posix.join(posix.dirname(page), decodeURI(path)) : page };
      }),
  );
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect.soft(broken.map(({ page, link }) => `${page}: ${link}`)).toEqual([]);
  const isLinked = (own) => links.some(({ page, target }) => target === own && page !== own);
  expect(pages.filter((page) => page.startsWith('docs/') && !isLinked(page))).toEqual([]);
});

describe('the pages about commands', () => {
  const INTRODUCTION = `# Commands

Every command, as its \`--help\` describes it. All of them also take \`--json\` and \`--debug\`. [The overview](cli.md) has what they share, and leads to the page on each task.`;

  const escaped = (text) => text.replace(/[<*_]/g, '\\$&').replace(/\s*\n\s*/g, ' ');
  const sentence = (text) => escaped(text[0].toUpperCase() + text.slice(1));

  function sectionOf(command) {
    const help = command.createHelp();
    const flags = help.visibleOptions(command).filter(({ long }) => !['--json', '--debug', '--help'].includes(long));
    const rows = [
      ...help
        .visibleArguments(command)
        .map((argument) => [`\`${argument.name()}\``, escaped(help.argumentDescription(argument))]),
      ...flags.map((flag) => [
        `\`${flag.flags}\``,
        `${flag.mandatory && flag.defaultValue === undefined ? '**Required:** ' : ''}${escaped(help.optionDescription(flag))}`,
      ]),
    ];
    const notes = helpAfterFlags(command)
      .replace(/^Example:\n.*$/m, '')
      .trim();
    return [
      `## ${nameOf(command).replace('boutline ', '')}`,
      `\`${nameOf(command)} ${command.usage()}\`${command
        .aliases()
        .map((alias) => `, also called \`${alias}\``)
        .join('')}`,
      `${sentence(command.description())}.`,
      rows.length > 0 && markdownTable(['Option', 'Meaning'], rows),
      notes && escaped(notes),
      `\`\`\`sh\n${exampleOf(command)}\n\`\`\``,
    ].filter(Boolean);
  }

  it('commands.md is made from the program', () => {
    const names = commands.map((command) => nameOf(command).replace('boutline ', ''));
    const index = names.map((name) => `[\`${name}\`](#${slug(name)})`).join(' · ');
    const text = `${[INTRODUCTION, index, ...commands.flatMap(sectionOf)].join('\n\n')}\n`;
    expect(generatedPage('docs/commands.md', text), 'BOUTLINE_UPDATE_DOCS=1 rewrites it').toBe(text);
  });

  it('cli.md names every command', () => {
    const overview = proseOf('docs/cli.md');
    const listed = commands
      .filter((command) => command.parent.name() !== 'postprocess')
      .map((command) => command.name());
    expect(listed.filter((name) => !new RegExp(`\`(\\w+ )?${name}[ \`]`).test(overview))).toEqual([]);
  });
});
