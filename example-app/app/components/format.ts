export const count: (value: number) => string = new Intl.NumberFormat("en").format;
