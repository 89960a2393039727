"""Play it with: neurocore play balloon.py"""

import random

import pygame

import neurocore as nc

NIGHT, GOLD, SKY, GREY = (38, 32, 84), (255, 202, 84), (104, 196, 255), (130, 128, 160)


class Balloon(nc.Game):
    title = "Balloon"
    how_to_play = "Sit still and {verb}. The balloon rises and catches the stars."
    metric = "concentration"
    seconds = 120

    def __init__(self) -> None:
        self.balloon = pygame.Vector2(400, 560)
        self.stars = [pygame.Vector2(x, random.uniform(170, 330)) for x in range(0, 1320, 110)]
        self.has_level = False

    def step(self, dt: float, power: float | None) -> None:
        self.has_level = power is not None
        if power is not None:  # without a level it hangs still, and wins nothing
            self.balloon.y += (640 - 500 * power - self.balloon.y) * 12 * dt
        for star in self.stars:
            star.x -= 140 * dt
            caught = power is not None and power > 0.5 and star.distance_to(self.balloon) < 110
            if caught:
                self.score += 10
                self.celebrate("star")
            if caught or star.x < -20:
                star.update(star.x + 1320, random.uniform(170, 330))

    def draw(self, canvas: pygame.Surface) -> None:
        canvas.fill(NIGHT)
        for star in self.stars:
            pygame.draw.aacircle(canvas, GOLD, star, 10)
        x, y = self.balloon
        for side in (-1, 1):
            pygame.draw.aaline(canvas, GREY, (x + 60 * side, y + 50), (x + 18 * side, y + 120))
        pygame.draw.rect(canvas, GOLD, (x - 22, y + 118, 44, 32), border_radius=8)
        pygame.draw.aacircle(canvas, SKY if self.has_level else GREY, self.balloon, 80)
