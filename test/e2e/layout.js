/** In the page: what is cut off, covered or out of reach. A text that ends in an ellipsis on purpose has the class `clip`. */
export function layoutFaults() {
  const root = [...document.querySelectorAll('dialog[open]')].at(-1) ?? document.body;
  const nameOf = (element) => `${element.tagName} ${(element.ariaLabel ?? element.textContent).slice(0, 50)}`;
  const scrolls = (element) => /auto|scroll/.test(getComputedStyle(element).overflowY);
  // The top of a list may lie under its fixed heading.
  const isScrolledAway = ({ parentElement: holder }, x, y) => {
    if (!holder) return false;
    const view = holder.getBoundingClientRect();
    const top = view.top + (holder.scrollTop > 0 ? 40 : 0);
    return (
      (scrolls(holder) && (y < top || y > view.bottom || x < view.left || x > view.right)) ||
      isScrolledAway(holder, x, y)
    );
  };
  const faults = [];
  const { scrollWidth, scrollHeight } = document.documentElement;
  if (scrollWidth > innerWidth || scrollHeight > innerHeight) faults.push('The whole page scrolls');
  const pen = document.createElement('canvas').getContext('2d');

  for (const element of root.querySelectorAll('*:not(svg *, .hidden-label, .hidden-label *, option)')) {
    const box = element.getBoundingClientRect();
    if (!element.checkVisibility({ visibilityProperty: true }) || box.width < 2) continue;
    const style = getComputedStyle(element);
    const hasText = [...element.childNodes].some((node) => node.nodeType === 3 && node.data.trim());
    if (
      hasText &&
      element.scrollWidth > element.clientWidth + 1 &&
      element.clientWidth > 0 &&
      !element.matches('.clip') &&
      !scrolls(element)
    )
      faults.push(`Too narrow for its text: ${nameOf(element)}`);
    // Only the study table has more columns than fit.
    if (
      scrolls(element) &&
      element.scrollWidth > element.clientWidth + 1 &&
      !element.matches('input, textarea, .study-table')
    )
      faults.push(`It scrolls sideways: ${nameOf(element)}`);
    if (element.matches('select')) {
      pen.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
      const room = box.width - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
      const text = element.selectedOptions[0]?.text ?? '';
      if (pen.measureText(text).width > room) faults.push(`Too narrow for its choice: ${text}`);
    }
    if (!element.matches('button, a, input, select, textarea, [role=radio]')) continue;
    const [first] = element.getClientRects();
    const [x, y] = [first.left + first.width / 2, first.top + first.height / 2];
    if (isScrolledAway(element, x, y)) continue;
    const top = document.elementFromPoint(x, y);
    if (!top || !(element.contains(top) || element.closest('label, [inert]') || top.closest('.toast')))
      faults.push(`Covered or out of the window: ${nameOf(element)}`);
  }
  return faults;
}
