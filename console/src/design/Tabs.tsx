interface Props<T extends string> {
  tabs: Record<T, string>;
  shown: T;
  onShow: (tab: T) => void;
}

export function Tabs<T extends string>({ tabs, shown, onShow }: Props<T>) {
  return (
    <div class="tabs">
      {(Object.keys(tabs) as T[]).map((tab) => (
        <button key={tab} type="button" aria-pressed={tab === shown} onClick={() => onShow(tab)}>
          {tabs[tab]}
        </button>
      ))}
    </div>
  );
}
