export { animalName, formatRate, subjectName } from '../../core/words.ts';

/** 1:05.30, or 1:01:05.30 from an hour on. */
export function formatTime(seconds: number, decimals = 2): string {
  const ticks = Math.floor(seconds * 10 ** decimals + 1e-6) / 10 ** decimals;
  const rest = (ticks % 60).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, '0');
  const [hours, minutes] = [Math.floor(ticks / 3600), Math.floor(ticks / 60) % 60];
  return hours > 0 ? `${hours}:${String(minutes).padStart(2, '0')}:${rest}` : `${minutes}:${rest}`;
}

const dates = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

export function formatDate(time: string | number): string {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? '' : dates.format(date);
}
