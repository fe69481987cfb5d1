// These functions run in a page, and are also sent to one as source text, so they can use nothing outside themselves.

/** Ends animations, transitions and the caret, in shadow roots too, and waits for fonts and images. */
export async function freezePage(page: Document = document): Promise<void> {
  const view = page.defaultView as Window &
    typeof globalThis & { extestStill?: { sheet: CSSStyleSheet; undo: (() => void)[] } };
  const state = (view.extestStill ??= { sheet: new view.CSSStyleSheet(), undo: [] });
  // A constructed sheet is not held back by a webview's content security policy.
  if (state.sheet.cssRules.length === 0) {
    state.sheet
      .replaceSync(`*, ::before, ::after { caret-color: transparent !important; transition: none !important; scroll-behavior: auto !important; }
      .monaco-editor .cursors-layer, .monaco-scrollable-element > .scrollbar > .slider, .monaco-scrollable-element > .scrollbar { visibility: hidden !important; }`);
  }
  const roots: (Document | ShadowRoot)[] = [page];
  for (const root of roots) {
    for (const { shadowRoot } of root.querySelectorAll('*')) if (shadowRoot) roots.push(shadowRoot);
    if (root.adoptedStyleSheets.includes(state.sheet)) continue;
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, state.sheet];
    state.undo.push(() => (root.adoptedStyleSheets = root.adoptedStyleSheets.filter((sheet) => sheet !== state.sheet)));
  }
  for (const root of roots) {
    // Finish a finite animation, so that whatever fades in is visible. Pause an endless one at its start.
    for (const animation of root.getAnimations().filter(({ playState }) => playState === 'running')) {
      if (Number.isFinite(animation.effect?.getComputedTiming().endTime) && animation.playbackRate !== 0)
        animation.finish();
      else {
        animation.pause();
        animation.currentTime = 0;
        state.undo.push(() => animation.playState === 'paused' && animation.play());
      }
    }
    for (const svg of root.querySelectorAll<SVGSVGElement>('svg:has(animate, animateTransform, animateMotion)')) {
      svg.pauseAnimations();
      svg.setCurrentTime(0);
      state.undo.push(() => svg.unpauseAnimations());
    }
  }
  const loading = roots
    .flatMap((root) => [...root.querySelectorAll('img')])
    .filter((image) => !image.complete && image.loading !== 'lazy');
  await Promise.allSettled(loading.map((image) => image.decode()));
  // A font begins to load only when the layout needs it.
  page.documentElement.getBoundingClientRect();
  await page.fonts.ready;
}

/** Undoes `freezePage`. */
export function unfreezePage(): void {
  for (const undo of (window as { extestStill?: { undo: (() => void)[] } }).extestStill?.undo.splice(0) ?? []) undo();
}
