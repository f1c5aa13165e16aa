/** A ref for a searched menu, which leaves the focus in its search box and takes no `tabIndex`, but scrolls. */
export function makeTabStop(element: HTMLElement | null): void {
  // Not at once: if the menu has a `tabIndex` when it mounts, typing no longer marks its first item.
  if (element) queueMicrotask(() => (element.tabIndex = 0));
}
