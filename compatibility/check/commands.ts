import type { Command } from 'commander';
import { buildProgram } from '../../src/cli/program.ts';
import { routesOf } from '../../src/cli/server/folder-routes.ts';
import { commandsOf, nameOf } from '../../src/cli/program.fixtures.ts';
import { folderRoute } from '../../src/storage/http-protocol.ts';
import { memoryFolder } from '../../src/storage/memory-folder.ts';

/** An argument or a flag. What is false or empty is left out. */
export interface Parameter {
  required?: true;
  /** Of a flag; an argument always is one. */
  value?: 'required' | 'optional';
  variadic?: true;
  choices?: string[];
  default?: unknown;
  conflicts?: string[];
}

export interface PublicInterface {
  /** By every name that a command answers to. Arguments are "#1", "#2"…, and a flag is listed under each spelling. */
  commands: Record<string, Record<string, Parameter>>;
  routes: string[];
}

function parametersOf(command: Command): Record<string, Parameter> {
  const places = command.registeredArguments.map(({ required, variadic, argChoices, defaultValue }, i) => [
    `#${i + 1}`,
    { required: required || undefined, variadic: variadic || undefined, choices: argChoices, default: defaultValue },
  ]);
  const flags = command.options.flatMap((option) => {
    const { conflictsWith } = option as unknown as { conflictsWith: string[] };
    const conflicts = command.options.filter((other) => conflictsWith.includes(other.attributeName()));
    const parameter = {
      required: (option.mandatory && option.defaultValue === undefined) || undefined,
      value: option.required ? 'required' : option.optional ? 'optional' : undefined,
      variadic: option.variadic || undefined,
      choices: option.argChoices,
      default: option.defaultValue,
      conflicts: conflicts.length > 0 ? conflicts.map(({ long }) => long) : undefined,
    };
    return [option.long, option.short].filter(Boolean).map((spelling) => [spelling, parameter]);
  });
  return JSON.parse(JSON.stringify(Object.fromEntries([...places, ...flags])));
}

export function describeInterface(program = buildProgram()): PublicInterface {
  const commands = [program, ...commandsOf(program)].flatMap((command) =>
    [command.name(), ...command.aliases()].map((name) => [
      command.parent ? `${nameOf(command.parent)} ${name}` : name,
      parametersOf(command),
    ]),
  );
  const routes = [...routesOf(memoryFolder(), { name: '', key: '' }).keys()];
  return {
    commands: Object.fromEntries(commands),
    routes: routes.map((route) => route.replace(' ', ` ${folderRoute}`)),
  };
}

function narrowings(before: Parameter | undefined, now: Parameter | undefined, known: string[]): string[] {
  if (!now) return ['is gone'];
  if (!before) return now.required ? ['is new and required'] : [];
  const lost = now.choices && (before.choices ?? ['any value']).filter((choice) => !now.choices!.includes(choice));
  const clashes = now.conflicts?.filter((flag) => known.includes(flag) && !before.conflicts?.includes(flag));
  return [
    now.required && !before.required && 'is now required',
    now.value !== before.value && !(before.value && now.value === 'optional') && 'takes its value differently',
    before.variadic && !now.variadic && 'takes only one value',
    lost?.length && `no longer takes ${lost.join(', ')}`,
    'default' in before && JSON.stringify(now.default) !== JSON.stringify(before.default) && 'has another default',
    clashes?.length && `no longer goes with ${clashes.join(', ')}`,
  ].filter((problem) => typeof problem === 'string');
}

/** What worked with `before` and would not work now. Additions are not among them. */
export function breaksBetween(before: PublicInterface, now: PublicInterface): string[] {
  const inCommands = Object.entries(before.commands).flatMap(([command, old]) => {
    const current = now.commands[command];
    if (!current) return `${command} is gone`;
    return Object.keys({ ...old, ...current }).flatMap((name) =>
      narrowings(old[name], current[name], Object.keys(old)).map((problem) => `${command} ${name} ${problem}`),
    );
  });
  return [
    ...inCommands,
    ...before.routes.filter((route) => !now.routes.includes(route)).map((route) => `${route} is gone`),
  ];
}
