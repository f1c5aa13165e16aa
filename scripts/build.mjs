// npm run build [-- app|cli|types ...]
import { buildParts, partNames } from './support/build-parts.mjs';
import { installDependencies } from './support/dependencies.mjs';
import { dist } from './support/paths.mjs';
import { fail } from './support/run.mjs';

const asked = process.argv.slice(2);
const unknown = asked.find((part) => !partNames.includes(part));
if (unknown) fail(`There is no part "${unknown}" to build. The parts are: ${partNames.join(', ')}.`, 2);
const parts = asked.length > 0 ? asked : partNames;

await installDependencies();
if (!(await buildParts(parts))) fail('The build failed.');
console.log(`Built ${parts.join(', ')} in ${dist}`);
