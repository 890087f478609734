// SPDX-License-Identifier: GPL-2.0-only
/*
 * All of the emulated board's user space. It loads the module, shows the
 * model and mode above colour bars, and halts once it reads a line.
 */

#define _FILE_OFFSET_BITS 64

#include <drm/drm.h>
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#define DRIVER	"/sys/bus/platform/devices/panel-auo-lvds/driver"
#define STATE	"/sys/kernel/debug/panel-auo-lvds-panel-auo-lvds"

/* The kernel panics when init exits, which ends the test. */
static long must(long result, const char *what)
{
	if (result == -1)
		err(1, "%s", what);

	return result;
}

static int open_file(const char *path, int flags)
{
	return must(open(path, flags), path);
}

/* The console's own modeset lights the panel. */
static char *await_state(void)
{
	static char state[4096];

	while (!strstr(state, "state: enabled")) {
		int file = open_file(STATE, O_RDONLY);

		state[must(read(file, state, sizeof(state) - 1), STATE)] = '\0';
		close(file);
		usleep(100000);
	}

	return state;
}

static void print_driver(const char *when)
{
	char link[256] = "/";

	if (!access(DRIVER, F_OK))
		must(readlink(DRIVER, link, sizeof(link) - 1), DRIVER);
	printf("%s: bound to [%s]\n", when, strrchr(link, '/') + 1);
}

/* On the console's buffer: eight bars below, and a white line all around. */
static void paint(int card)
{
	__u32 id;
	struct drm_mode_card_res resources = { .crtc_id_ptr = (size_t)&id, .count_crtcs = 1 };
	struct drm_mode_map_dumb map = { };
	struct drm_mode_crtc crtc = { };
	struct drm_mode_fb_cmd fb = { };
	__u8 *memory;

	must(ioctl(card, DRM_IOCTL_MODE_GETRESOURCES, &resources), "GETRESOURCES");
	crtc.crtc_id = id;
	must(ioctl(card, DRM_IOCTL_MODE_GETCRTC, &crtc), "GETCRTC");
	fb.fb_id = crtc.fb_id;
	must(ioctl(card, DRM_IOCTL_MODE_GETFB, &fb), "GETFB");
	map.handle = fb.handle;
	must(ioctl(card, DRM_IOCTL_MODE_MAP_DUMB, &map), "MAP_DUMB");
	memory = mmap(NULL, fb.pitch * fb.height, PROT_WRITE, MAP_SHARED, card, map.offset);
	must((long)memory, "mmap");

	for (unsigned int y = 0; y < fb.height; y++) {
		__u32 *row = (__u32 *)(memory + y * fb.pitch);

		for (unsigned int x = 0; x < fb.width; x++) {
			unsigned int bar = x * 8 / fb.width;

			if (!x || !y || x == fb.width - 1 || y == fb.height - 1)
				row[x] = 0xffffff;
			else if (y >= fb.height / 2)
				row[x] = (bar & 2 ? 0 : 0xff0000) | (bar & 4 ? 0 : 0xff00) |
					 (bar & 1 ? 0 : 0xff);
		}
	}
}

int main(void)
{
	int port, screen;
	char *state;

	mkdir("/sys", 0755);
	must(mount("sysfs", "/sys", "sysfs", 0, NULL), "sysfs");
	must(mount("debugfs", "/sys/kernel/debug", "debugfs", 0, NULL), "debugfs");
	must(mount("devtmpfs", "/dev", "devtmpfs", 0, NULL), "devtmpfs");

	/* Not the kernel's console, whose messages would break into our lines. */
	port = open_file("/dev/ttySAC1", O_RDWR);
	dup2(port, STDIN_FILENO);
	dup2(port, STDOUT_FILENO);

	print_driver("before");
	must(syscall(SYS_finit_module, open_file("/panel_auo_lvds.ko", O_RDONLY), "", 0),
	     "panel_auo_lvds.ko");
	state = await_state();
	print_driver("after");
	printf("%s", state);

	*strstr(state, "power-supply") = '\0';
	screen = open_file("/dev/tty1", O_WRONLY);
	for (char *line = strtok(state, "\n"); line; line = strtok(NULL, "\n"))
		dprintf(screen, "\n  %s", line);
	paint(open_file("/dev/dri/card0", O_RDWR));

	puts("the picture is up");
	getchar();

	return reboot(RB_HALT_SYSTEM);
}
