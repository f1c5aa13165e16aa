import type { ComponentProps, ReactNode } from 'react';

export interface ButtonProps extends ComponentProps<'button'> {
  look?: 'primary' | 'quiet';
  icon?: ReactNode;
  /** Why it cannot be pressed. It stays focusable, so that it can say so. */
  blocked?: string;
}

/** With an icon and no children it is square, and needs an aria-label. */
export function Button({ look, icon, blocked, children, className, onClick, title, ...rest }: ButtonProps) {
  return (
    <button
      type="button"
      {...rest}
      className={['button', look, icon && !children && 'icon', className].filter(Boolean).join(' ')}
      aria-disabled={blocked ? true : undefined}
      title={blocked ?? title ?? rest['aria-label']}
      onClick={blocked ? (event) => event.preventDefault() : onClick}
    >
      {icon}
      {children}
    </button>
  );
}
