import type { KeyboardEvent } from 'react';

const STEPS = new Map([
  ['ArrowLeft', -1],
  ['ArrowUp', -1],
  ['ArrowRight', 1],
  ['ArrowDown', 1],
  ['PageUp', -10],
  ['PageDown', 10],
  ['Home', -Infinity],
  ['End', Infinity],
]);

const marksIn = (plot: Element) => [...plot.querySelectorAll<SVGElement>('.pickable')];

/** Makes the marks that can be clicked one stop for Tab, and gives them names from their tooltips. */
export function offerMarks(plot: Element): void {
  const marks = marksIn(plot);
  // What lies within an image is hidden from screen readers.
  if (marks.length > 0) plot.firstElementChild?.setAttribute('role', 'group');
  marks.forEach((mark, i) => {
    mark.setAttribute('role', 'button');
    mark.tabIndex = i === 0 ? 0 : -1;
    if (!mark.hasAttribute('aria-label'))
      mark.setAttribute('aria-label', mark.querySelector('title')?.textContent ?? `Mark ${i + 1} of ${marks.length}`);
  });
}

/** The arrows go from mark to mark, and Enter is a click at a mark's left edge, where its time begins. */
export function pressOnMark(event: KeyboardEvent): void {
  const marks = marksIn(event.currentTarget);
  const at = marks.indexOf(event.target as SVGElement);
  const step = STEPS.get(event.key);
  if (at < 0 || event.altKey || event.ctrlKey || event.metaKey) return;
  if (step) {
    const next = marks[Math.max(0, Math.min(marks.length - 1, at + step))];
    marks[at].tabIndex = -1;
    next.tabIndex = 0;
    next.focus();
  } else if (event.key === 'Enter' || event.key === ' ') {
    const { left, top } = marks[at].getBoundingClientRect();
    marks[at].dispatchEvent(new MouseEvent('click', { bubbles: true, clientX: Math.ceil(left), clientY: top }));
  } else return;
  event.preventDefault();
}
