export const MAX_VIEWS = 5;
export const MAX_NAME = 30;

export interface NamedView {
  name: string;
  link: string;
}
