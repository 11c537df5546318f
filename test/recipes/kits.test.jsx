// @jsxRuntime automatic
import { act, cleanup, fireEvent, screen } from "@testing-library/react";
import { afterEach, expect, test, vi } from "vitest";
import { Calendar } from "./Calendar";
import { Filters } from "./HotelFilters";
import { show } from "./show";
import { hotels } from "./state/hotels.server";
import { useCookieState } from "./stub";
import { useHotelTable } from "./use-hotel-table";

// The recipes for UI kits, which are installed beside React Router alone.

afterEach(() => {
  cleanup();
  vi.unstubAllGlobals();
});

/** Shows a recipe, and gives an object that follows the hook. */
async function showWithState(url, Recipe) {
  const hook = {};
  function Component() {
    Object.assign(hook, useCookieState("hotels"));
    return (
      <main>
        <Recipe />
      </main>
    );
  }
  await show(url, [{ path: "/", loader: hotels.wrap(() => ({})), Component }]);
  return hook;
}

test("Radix's checkbox and slider change the state, and reset its page", async () => {
  // jsdom has no layout to observe.
  vi.stubGlobal(
    "ResizeObserver",
    class {
      observe() {}
      unobserve() {}
    },
  );
  const hook = await showWithState("/?page=3", Filters);
  fireEvent.click(screen.getByRole("checkbox"));
  fireEvent.keyDown(screen.getAllByRole("slider")[0], { key: "ArrowRight" });
  expect(hook.state).toMatchObject({ pool: true, price: [1, 100], pageIndex: 0 });
});

test("a picked day is midnight UTC", async () => {
  const hook = await showWithState("/", Calendar);
  fireEvent.click(screen.getByText("15"));
  expect(hook.state.day.toISOString()).toMatch(/-15T00:00:00.000Z$/);
});

test("TanStack Table turns the page, and a sorting resets it", async () => {
  const rows = Array.from({ length: 100 }, (_, price) => ({ name: `${price}`, price }));
  let table;
  const hook = await showWithState("/?page=2", () => {
    table = useHotelTable(rows);
  });
  act(() => table.nextPage());
  expect(hook.state.pageIndex).toBe(2);
  act(() => table.getColumn("price").toggleSorting(true));
  expect(hook.state).toMatchObject({ sorting: [{ id: "price", desc: true }], pageIndex: 0 });
});
