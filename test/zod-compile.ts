// An app may have zod compile every schema, which then runs other code than its parser.
import "zod/compile";
