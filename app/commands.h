// The commands, each of which returns the exit status.
#pragma once

#include "options.h"

int command_render(const options *chosen);
int command_view(const options *chosen);
int command_info(const options *chosen);
int command_export(const options *chosen);
int command_bench(const options *chosen);
int command_new(const options *chosen);
