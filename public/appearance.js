// Runs before the first paint, so that the page never flashes in the wrong colors. src/app/ui/theme.ts takes over.
{
  let chosen;
  try {
    chosen = JSON.parse(localStorage.getItem('boutline.preferences')).state.appearance;
  } catch {
    // Nothing is stored yet, or storage is blocked.
  }
  const isDark = chosen === 'dark' || (chosen !== 'light' && matchMedia('(prefers-color-scheme: dark)').matches);
  document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
}
