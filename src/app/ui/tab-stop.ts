/** A ref for a searched menu, which leaves the focus in its search box and takes no `tabIndex`, but scrolls. */
export function makeTabStop(element: HTMLElement | null): void {
  if (element) element.tabIndex = 0;
}
