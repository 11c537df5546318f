import { type ComponentProps, type ReactNode, useId } from "react";

/** A labelled input, with what the loader refused of it underneath. */
export function TextField({
  label,
  problem,
  className,
  ...input
}: ComponentProps<"input"> & { label: string; problem?: string }): ReactNode {
  const id = useId();
  return (
    <div className={className}>
      <label>
        {label}
        <input {...input} aria-describedby={problem && id} />
      </label>
      {problem && (
        <p id={id} role="alert" className="problem">
          {problem}
        </p>
      )}
    </div>
  );
}
