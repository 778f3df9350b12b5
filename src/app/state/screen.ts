import { create } from "zustand";

/** The style sheets switch at the same sizes. A phone held sideways is wide, but too low for two rows of panes. */
const phone = matchMedia("(max-width: 720px), (max-height: 480px)");
const narrow = matchMedia("(max-width: 899px)");
const roomy = matchMedia("(min-width: 1100px) and (min-height: 481px)");

const measure = () => ({
  isPhone: phone.matches,
  isNarrow: narrow.matches,
  hasRoomForSidebar: roomy.matches,
});

/** Without room, the sidebar is a drawer over the editors, which always starts closed. */
export const useScreen = create(() => ({ ...measure(), isDrawerOpen: false }));

for (const query of [phone, narrow, roomy])
  query.addEventListener("change", () => useScreen.setState(measure()));
