// What the manual's recipes call their app's own code. It records what it is asked to do.

export const calls: unknown[][] = [];
const user = { id: "ada", timeZone: "UTC" };

export const db = {
  countPages: async (_filters: object) => 3,
  hasVendor: async (vendor: string) => vendor === "acme",
  saveView: async (_request: Request, view: object) => calls.push(["saveView", view]),
  listViews: async (_request: Request): Promise<{ name: string; link: string }[]> => [],
  findBookings: async (_days: object, _filters: object): Promise<string[]> => [],
  findUser: async (_request: Request) => user,
};

export const listInvoices = async (_args: { request: Request }) => ({ invoices: [] });
export const deleteInvoice = async (_args: { request: Request }) => null;
