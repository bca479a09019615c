import { expect, test, vi } from "vitest";
import { Debounce } from "../../../client/state/debounce";

test("events that never pause are still acted on", () => {
  vi.useFakeTimers();
  const action = vi.fn();
  const debounce = new Debounce(action, { quiet: 400, longest: 2000 });
  for (let time = 0; time < 4100; time += 100) {
    debounce.trigger();
    vi.advanceTimersByTime(100);
  }
  expect(action).toHaveBeenCalledTimes(2);
  vi.runAllTimers();
  expect(action).toHaveBeenCalledTimes(3);
  vi.useRealTimers();
});
