import { Icon, type IconName } from "./icon.tsx";

interface Props {
  icon: IconName;
  name: string;
  isPressed?: boolean;
  onClick(): void;
}

export function IconButton({ icon, name, isPressed, onClick }: Props) {
  return (
    <button
      type="button"
      className="button small"
      aria-label={name}
      title={name}
      aria-pressed={isPressed}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}
