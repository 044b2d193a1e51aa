// The program that times the steps. `main.rs` puts the lines that declare them above this.

whole_api::contender!(standard, std::collections::BTreeMap, std::collections::BTreeSet);

fn main() {
    turns::take_turn(CONTENDERS);
    print!("{}", turns::method("steps", turns::ROUNDS));
    println!("# A ratio divides by BTreeMap.\ncase\tbefore\tafter\tBTreeMap\tbefore ratio\tafter ratio");
    for (number, (step, cases)) in STEPS.iter().enumerate() {
        let names = [CONTENDERS[number].0, CONTENDERS[number + 1].0, "BTreeMap"];
        for (workload, operations) in *cases {
            for (case, costs) in turns::compare(workload, &names, turns::ROUNDS) {
                let [Some(before), Some(after), Some(theirs)] = costs[..] else { unreachable!() };
                if operations.split(' ').any(|operation| case.ends_with(&format!(" {operation}"))) {
                    let ratios = [before, after].map(|cost| format!("{:.2}", cost / theirs)).join("\t");
                    println!("{step} {case}\t{before:.1}\t{after:.1}\t{theirs:.1}\t{ratios}");
                }
            }
        }
    }
}
