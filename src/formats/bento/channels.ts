import { animalsOf, type Subject } from '../../core/tracks/subject.ts';

/** Bento wants a channel's name to be an identifier that starts with "Ch". */
export function channelOf(subject: Subject): string {
  return subject === 'scene' ? 'Ch_scene' : `Ch_animal${animalsOf(subject).join('_to_')}`;
}

/** The animals of a channel that `channelOf` named. */
export function namesOfChannel(channel: string): string[] | undefined {
  if (channel === 'Ch_scene') return [];
  const found = /^Ch_animal(\d{1,3})(?:_to_(\d{1,3}))?$/.exec(channel);
  return found
    ?.slice(1)
    .filter(Boolean)
    .map((number) => `animal ${number}`);
}
