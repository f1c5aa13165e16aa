// Steps for someone who has no mouse.
import { expect, type Locator } from '@playwright/test';

const MOST_STOPS = 120;

/** Presses Tab, or Shift+Tab if the control lies behind, until it has the focus, and checks that this shows. */
export async function tabTo(control: Locator): Promise<void> {
  const element = await control.elementHandle();
  const nextKey = () =>
    element.evaluate((own) => {
      const focused = document.activeElement!;
      if (focused === own) return undefined;
      return focused.compareDocumentPosition(own) & Node.DOCUMENT_POSITION_FOLLOWING ? 'Tab' : 'Shift+Tab';
    });
  for (let stops = 0, key; stops < MOST_STOPS && (key = await nextKey()); stops++) {
    await control.page().keyboard.press(key);
  }
  await expect(control).toBeFocused();
  await expect(control).toBeInViewport();
  await expect(control).not.toHaveCSS('outline-style', 'none');
}

export async function activate(control: Locator): Promise<void> {
  await tabTo(control);
  await control.page().keyboard.press('Enter');
}
