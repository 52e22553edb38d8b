include "wave rewards.j"

scope Waves initializer Start {
    private nothing Start() {
        for (integer wave = 1; wave <= 3; wave++) {
            udg_Gold += Reward(wave)
        }
        BJDebugMsg("Gold: " + I2S(udg_Gold))
    }
}
