import { test } from 'vitest';
import { clips } from '../clips.fixtures.ts';
import { expectExact } from './cut.fixtures.ts';

test.each(clips)('a clip of $name has exactly the frames asked for', { timeout: 60_000 }, expectExact);
