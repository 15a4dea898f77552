/** Says and sounds that an incident was reopened, canceled, merged or given another mode, until that is seen. */
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { latestNews, type News } from "../api/news";
import { mayRead } from "../api/rights";
import { Button } from "../design/Button";
import { Icon } from "../design/Icon";
import { chime, muted } from "../design/sound";
import { IncidentName } from "../incident/Name";
import type { ScreenContext } from "../slots/screen";

/** Nobody is at a wall to say that they have seen it. */
const ON_A_WALL_MS = 120_000;
const MOST_SHOWN = 2;

export function Bulletins(context: ScreenContext) {
  const [shown, setShown] = useState<News[]>([]);
  const current = useRef(context);
  current.current = context;
  const drop = (news: News) => setShown((all) => all.filter((each) => each !== news));

  useLayoutEffect(() => {
    let last = latestNews.peek();
    return latestNews.subscribe((news) => {
      if (!news || news === last) return;
      const isTold = concerns(news, current.current);
      const isRepeat = news.kind === "merged" && last?.kind === "merged" && last.incident === news.incident;
      last = news;
      // Later news of an incident makes the earlier untrue, whether or not it is shown itself.
      setShown((all) => [...all.filter(({ incident }) => incident !== news.incident), ...(isTold ? [news] : [])]);
      if (isTold && !isRepeat && !muted.peek()) chime();
      if (current.current.screen.follows) setTimeout(() => drop(news), ON_A_WALL_MS);
    });
  }, []);

  return (
    <>
      {shown.slice(-MOST_SHOWN).map((news) => (
        <div key={news.incident} class="banner bulletin tone-warning" role="status">
          <Icon name="bell" />
          <p>
            <b>{wordsFor(news)}</b> <IncidentName id={news.into ?? news.incident} />
          </p>
          {!context.screen.follows && <Button onClick={() => drop(news)}>Got it</Button>}
        </div>
      ))}
    </>
  );
}

function concerns({ kind, incident, into, actor }: News, { account, screen, chosen, open }: ScreenContext): boolean {
  if (!mayRead("incident")) return false;
  if (screen.follows) return kind !== "closed";
  const isShown = chosen === incident || chosen === into;
  if (kind === "merged" && isShown) return true;
  // The end of the incident that is on the screen has a banner of its own.
  if (isShown && (kind === "closed" || kind === "canceled")) return false;
  if (account.role === "dispatcher") return kind !== "closed" && actor !== account.name;
  // A hospital and the scene get a reopening or a new mode as an important update, which they must acknowledge.
  if (kind === "reopened" || kind === "reclassified") return false;
  const theirs = open?.filter(({ alerted }) => alerted.includes(account.hospital ?? ""));
  return Boolean(theirs?.some(({ id }) => id === incident || id === into));
}

function wordsFor({ kind, text, place }: News): string | undefined {
  if (kind === "merged") return `MERGED: the incident at ${place} is now part of`;
  if (kind === "canceled") return "CANCELED as a false alarm:";
  return kind === "closed" ? "CLOSED, so stand down:" : text;
}
