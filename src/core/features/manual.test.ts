import { expect, it } from 'vitest';
import { generatedPage, markdownTable } from '../../../e2e/support/manual.ts';
import { groupBy } from '../collections.ts';
import { MOUSE, simulate } from '../learn/animals.fixtures.ts';
import { combineSurveys, surveyPose } from '../pose/anatomy-survey.ts';
import { columnsOf as jabsColumns, OPERATIONS } from './jabs/columns.ts';
import { EXTRAS } from './jabs/description.ts';
import { columnsOf as multiscaleColumns, nameOf, WINDOWS } from './multiscale/columns.ts';
import { describeMultiscale } from './multiscale/description.ts';
import { columnsOf as socialColumns } from './social/columns.ts';
import { describeSocial } from './social/description.ts';
import { SIGNALS } from './social/signals.ts';

const { pose } = simulate({ animals: 2, dimensions: 3, skeleton: MOUSE });
const landmarks = [{ name: 'spout', points: [[100, 50]], polygon: false }];
const survey = combineSurveys([surveyPose({ ...pose, landmarks }, 15)]);
const code = (text) => `\`${text}\``;
const lower = (text) => text[0].toLowerCase() + text.slice(1);

function multiscale() {
  const values = multiscaleColumns(describeMultiscale(survey)).filter(({ statistic }) => statistic === 'value');
  const signals = [...groupBy(values, ({ signal }) => signal.kind).values()].map((own) => [
    code(nameOf(own[0])),
    own[0].signal.text,
    Object.keys(WINDOWS)
      .filter((tier) => own.some(({ signal }) => signal.tier === tier))
      .join(', '),
    own.length,
  ]);
  const statistics = Object.keys(WINDOWS.key).filter((name) => name !== 'value');
  const windows = Object.entries(WINDOWS).map(([tier, reaches]) => [
    tier,
    ...statistics.map((name) => reaches[name]?.join(', ') ?? ''),
  ]);
  return `## multiscale

The default, for any skeleton. [How a classifier learns](learning.md#features) explains its units, anatomy and landmarks.

The table is for two mice in 3-D with ${pose.keypoints.length} keypoints and one landmark. Where there are several signals of a kind, one for each keypoint or pair of them, it shows the first. Of two tiers, the higher is for the front and back keypoints. Heights and pitch need 3-D poses.

${markdownTable(['Signal', 'Is', 'Tier', 'How many'], signals)}

Each signal gives a column for its value in the frame and, by its tier, more for windows that reach this many seconds to each side. _Before_ and _after_ are the means of one side, and _change_ is their difference.

${markdownTable(['Tier', ...statistics], windows)}`;
}

function social() {
  const columns = socialColumns(describeSocial(survey));
  const rows = (own) => own.map(({ name, text, needsTarget }) => [code(name), lower(text), needsTarget ? 'yes' : '']);
  const derived = columns.filter(({ name }) => !SIGNALS.has(name));
  const families = groupBy(derived, ({ name }) => /^m\dm\d|lagw\d/.exec(name)[0]);
  const head = ['Column', 'Is', 'Needs a target'];
  return `## social

For behaviors of pairs, alone or as \`social+multiscale\`. [Social actions](social.md#the-social-features) explains its body parts, units and lag.

${markdownTable(head, rows(columns.filter(({ name }) => SIGNALS.has(name))))}

Distances are between each two of up to 18 keypoints, and a few of the columns above also get their history over three lags. The first of each kind:

${markdownTable(head, rows([...families.values()].map(([first]) => first)))}`;
}

function jabs() {
  const features = jabsColumns({ extras: [...EXTRAS], window: false, fft: false }).map(({ feature }) => feature);
  const modules = [...groupBy(features, ({ module }) => module)].map(([module, own]) => [
    code(module),
    own.length,
    `${code(own[0].name)}: ${own[0].text}`,
  ]);
  const of = { statistics: 'ordinary features', circular: 'angles', spectrum: 'ordinary features, with `fft`' };
  const operations = Object.entries(OPERATIONS).flatMap(([family, own]) =>
    own.map(([name, text]) => [code(name), text, of[family]]),
  );
  return `## jabs

JABS's features, for its 12-point mouse. [Their page](jabs-features.md) says what each group needs.

${markdownTable(['Module', 'Per-frame columns', 'The first'], modules)}

${markdownTable(['Window operation', 'Is', 'Of'], operations)}`;
}

it('features.md is made from the feature sets', () => {
  const introduction = '# Features\n\nWhat a classifier is shown of each frame, in each of the three sets.';
  const text = `${[introduction, multiscale(), social(), jabs()].join('\n\n')}\n`;
  expect(generatedPage('docs/features.md', text), 'BOUTLINE_UPDATE_DOCS=1 rewrites it').toBe(text);
});
