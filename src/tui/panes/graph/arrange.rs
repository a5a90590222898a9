//! Where the boxes and arrows of the graph go.
//!
//! An arrow starts in a row of its box. It leaves by the bottom if it goes down and by the right side if
//! not, runs along a track of its own in the channel between two layers, and comes down on its target.
//! One that skips a layer or goes back takes a lane on the far right. Arrows leave in even columns and
//! turn down to their targets in odd ones, so no two share a line.

pub struct Outline {
    layer: usize,
    /// The width of the text in each row.
    rows: Vec<usize>,
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub height: usize,
}

impl Outline {
    pub fn new(layer: usize, title: usize, rows: Vec<usize>) -> Outline {
        let width = rows.iter().map(|row| row + 4).fold(title + 2, usize::max);
        Outline { layer, x: 0, y: 0, width, height: rows.len() + 2, rows }
    }
}

#[derive(Clone, Copy)]
pub struct Arrow {
    pub from: usize,
    pub row: usize,
    pub to: usize,
    /// Arrows that go back to one box and are drawn alike join on their way.
    pub stroke: &'static str,
}

/// Places the boxes, which come layer by layer, and returns the corners of each arrow.
pub fn arrange(boxes: &mut [Outline], arrows: &[Arrow]) -> Vec<Vec<(usize, usize)>> {
    let layer: Vec<usize> = boxes.iter().map(|it| it.layer).collect();
    let descends = |arrow: &Arrow| layer[arrow.to] > layer[arrow.from];
    // An arrow's number among those that leave its box the same way.
    let rank = |number: usize, is_alike: &dyn Fn(&Arrow) -> bool| {
        arrows[..number].iter().filter(|it| is_alike(it)).count()
    };
    let exits: Vec<usize> = (arrows.iter().enumerate())
        .map(|(n, a)| rank(n, &|b| b.from == a.from && descends(b) == descends(a)))
        .collect();
    let joins = |a: &Arrow, b: &Arrow| {
        [a, b].iter().all(|it| !descends(it) && it.from != it.to) && (a.to, a.stroke) == (b.to, b.stroke)
    };
    let leaders: Vec<usize> = arrows
        .iter()
        .enumerate()
        .map(|(n, a)| arrows.iter().position(|b| joins(a, b)).unwrap_or(n))
        .collect();
    let arrives_with = |n: usize, other: usize| {
        leaders[other] == other && arrows[other].to == arrows[n].to && arrows[other].from != arrows[n].to
    };
    let arrivals: Vec<usize> =
        leaders.iter().map(|&n| (0..n).filter(|other| arrives_with(n, *other)).count()).collect();

    let mut margins = vec![2; boxes.len()];
    for (number, arrow) in arrows.iter().enumerate() {
        let from = &mut boxes[arrow.from];
        match descends(arrow) {
            true => {
                from.width = from.rows[arrow.row..]
                    .iter()
                    .map(|row| row + 8 + 2 * exits[number])
                    .fold(from.width, usize::max)
            }
            false => margins[arrow.from] = 6 + 2 * exits[number],
        }
        boxes[arrow.to].width = boxes[arrow.to].width.max(2 * arrivals[number] + 6);
    }
    let widest = place_across(boxes, &margins);

    let exit = |number: usize, from: &Outline| match descends(&arrows[number]) {
        true => from.x + from.width - 4 - 2 * exits[number],
        false => from.x + from.width + 2 + 2 * exits[number],
    };
    let is_straight = |number: usize, from: &Outline, to: &Outline| {
        to.layer == from.layer + 1 && (to.x + 1..to.x + to.width - 1).contains(&exit(number, from))
    };
    // Channel `n` lies above layer `n`. Arrows from above get its upper tracks.
    let mut tracks = vec![Vec::new(); layer.last().map_or(0, |last| last + 1)];
    for downwards in [true, false] {
        for (number, arrow) in arrows.iter().enumerate().filter(|(_, arrow)| descends(arrow) == downwards) {
            if arrow.from != arrow.to && !is_straight(number, &boxes[arrow.from], &boxes[arrow.to]) {
                let (first, last) = (layer[arrow.from] + usize::from(downwards), layer[arrow.to]);
                for channel in [first, last] {
                    if !tracks[channel].contains(&leaders[number]) {
                        tracks[channel].push(leaders[number]);
                    }
                }
            }
        }
    }
    let channels = place_down(boxes, &tracks);

    let mut lanes = Vec::new();
    let route = |(number, arrow): (usize, &Arrow)| {
        let (from, to) = (&boxes[arrow.from], &boxes[arrow.to]);
        let track = |channel: usize| {
            channels[channel] + tracks[channel].iter().position(|it| *it == leaders[number]).unwrap_or(0)
        };
        let (column, row, first) =
            (exit(number, from), from.y + 1 + arrow.row, from.layer + usize::from(descends(arrow)));
        let mut corners = vec![(from.x + 3 + from.rows[arrow.row], row), (column, row)];
        if arrow.from == arrow.to {
            corners.extend([(column, from.y + 1), (from.x + from.width, from.y + 1)]);
        } else if is_straight(number, from, to) {
            corners.push((column, to.y - 1));
        } else {
            corners.push((column, track(first)));
            if first != to.layer {
                lanes.extend((!lanes.contains(&leaders[number])).then_some(leaders[number]));
                let lane = widest + 2 * lanes.iter().position(|it| *it == leaders[number]).unwrap_or(0);
                corners.extend([(lane, track(first)), (lane, track(to.layer))]);
            }
            let arrival = to.x + (to.width / 4 * 2 + 1 + 2 * arrivals[number]) % (to.width - 2);
            corners.extend([(arrival, track(to.layer)), (arrival, to.y - 1)]);
        }
        corners
    };
    arrows.iter().enumerate().map(route).collect()
}

/// Centres each layer, and returns the width of the whole.
fn place_across(boxes: &mut [Outline], margins: &[usize]) -> usize {
    // Boxes that are alone in their layers get one width, so that a chain of them runs straight.
    let alone = boxes
        .chunk_by(|a, b| a.layer == b.layer)
        .filter(|layer| layer.len() == 1)
        .map(|layer| layer[0].width)
        .max();
    let (mut margins, mut ends) = (margins.iter(), Vec::new());
    for layer in boxes.chunk_by_mut(|a, b| a.layer == b.layer) {
        let (mut x, least) = (0, alone.filter(|_| layer.len() == 1).unwrap_or(0));
        for (outline, margin) in layer.iter_mut().zip(&mut margins) {
            (outline.x, outline.width) = (x, outline.width.max(least).next_multiple_of(2));
            x += outline.width + margin;
        }
        ends.push((layer.last().map_or(0, |last| last.x + last.width), x));
    }
    let (widest, mut whole) = (ends.iter().map(|(end, _)| *end).max().unwrap_or(0), 0);
    for (layer, (end, with_margin)) in boxes.chunk_by_mut(|a, b| a.layer == b.layer).zip(ends) {
        let shift = (widest - end) / 4 * 2;
        layer.iter_mut().for_each(|outline| outline.x += shift);
        whole = whole.max(shift + with_margin);
    }
    whole
}

/// Stacks the layers, and returns the top of each channel.
fn place_down(boxes: &mut [Outline], tracks: &[Vec<usize>]) -> Vec<usize> {
    let (mut y, mut channels) = (0, Vec::new());
    for (layer, tracks) in boxes.chunk_by_mut(|a, b| a.layer == b.layer).zip(tracks) {
        channels.push(y);
        y += tracks.len() + usize::from(y > 0 || !tracks.is_empty());
        layer.iter_mut().for_each(|outline| outline.y = y);
        y += layer.iter().map(|outline| outline.height).max().unwrap_or(0);
    }
    channels
}
