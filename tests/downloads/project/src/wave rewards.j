integer bounty = 10

integer Reward(integer level) {
    return level * bounty
}
