import { scale } from "@observablehq/plot";
import { element } from "../dom.ts";

/** Readable on both the light and the dark page. */
const RAMP = ["#7db4dd", "#8a72d6", "#e0356b"];

export interface LiftColours {
  of(lift: number): string;
  legend(): HTMLElement;
}

/** One scale for the table and both plots, which filtering does not change. */
export function liftColours(least: number, most: number): LiftColours {
  const domain = [least, Math.sqrt(least * most), most];
  const colours = scale({ color: { type: "log", domain, range: RAMP, interpolate: "rgb" } });
  return {
    of: (lift) => (least < most ? colours.apply(lift) : RAMP[1]),
    legend() {
      const ramp = element("span", { className: "ramp" });
      ramp.style.background = least < most ? `linear-gradient(90deg, ${RAMP.join()})` : RAMP[1];
      return element("div", { className: "legend lift" }, `Lift ${least.toFixed(1)}`, ramp, most.toFixed(1));
    },
  };
}
