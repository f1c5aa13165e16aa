import type { Command } from 'commander';
import { addCommand, positiveNumber } from '../command.ts';
import { binMinutes } from './generate-tables.ts';

const load = () => import('./rework-files.ts');

export interface BinOptions {
  binSize: number;
  fps?: number;
  overwrite?: boolean;
}

export interface StatisticsOptions {
  inputTables: string[];
  outputSuffix: string;
  overwrite?: boolean;
}

export interface MergeOptions {
  inputTables: string[];
  outputPrefix: string;
  overwrite?: boolean;
}

export interface FolderMergeOptions {
  tableFolder: string;
  behaviors?: string[];
  tablePattern: string;
  outputPrefix?: string;
  overwrite?: boolean;
}

export function addReworkCommands(postprocess: Command): void {
  addCommand<BinOptions>(postprocess, {
    usage: 'transform-bouts-to-bins <bout-file>',
    summary: 'write the summary table of a bout table, beside it',
    example: 'postprocess transform-bouts-to-bins behavior_Grooming_bouts.csv --bin-size 5',
    options: (command) =>
      command
        .option('--bin-size <minutes>', 'the length of a bin', binMinutes, 60)
        .option('--fps <rate>', "frames per second (default: the table's, else 30)", positiveNumber)
        .option('--overwrite', 'replace the summary table if it exists'),
    abrupt: true,
    run: async ([file], options, job) => (await load()).binFile(file, options, job),
  });
  addCommand<StatisticsOptions>(postprocess, {
    usage: 'add-bout-statistics',
    summary: "add each animal's bout count, durations and latency to bout tables",
    example: 'postprocess add-bout-statistics --input-tables behavior_Grooming_bouts.csv',
    options: (command) =>
      command
        .requiredOption('--input-tables <files...>', 'bout tables; repeatable')
        .option('--output-suffix <suffix>', 'added to the name of each', '_with_stats')
        .option('--overwrite', 'rewrite the tables in place'),
    abrupt: true,
    run: async (_, options, job) => (await load()).addStatisticsToFiles(options, job),
  });
  addCommand<MergeOptions>(postprocess, {
    usage: 'merge-tables',
    summary: 'join tables of one behavior and one kind',
    example: 'postprocess merge-tables --input-tables week1_Grooming_bouts.csv week2_Grooming_bouts.csv',
    options: (command) =>
      command
        .requiredOption('--input-tables <files...>', 'bout tables or summary tables; repeatable')
        .option('--output-prefix <prefix>', 'begins the path of the merged table', 'merged_behavior')
        .option('--overwrite', 'replace the merged table if it exists'),
    abrupt: true,
    run: async (_, options, job) => (await load()).mergeFiles(options, job),
  });
  addCommand<FolderMergeOptions>(postprocess, {
    usage: 'merge-multiple-tables',
    summary: "join a folder's tables by behavior and kind",
    example: 'postprocess merge-multiple-tables --table-folder tables --output-prefix all',
    options: (command) =>
      command
        .requiredOption('--table-folder <folder>', 'holds the tables')
        .option('--behaviors <names...>', 'only these (default: all)')
        .option('--table-pattern <glob>', 'the files to take; **/*.csv includes subfolders', '*.csv')
        .option('--output-prefix <prefix>', 'begins the path of each merged table')
        .option('--overwrite', 'replace merged tables that exist'),
    abrupt: true,
    run: async (_, options, job) => (await load()).mergeFolder(options, job),
  });
}
