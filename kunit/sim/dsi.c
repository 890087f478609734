// SPDX-License-Identifier: GPL-2.0-only
/*
 * A simulated Raspberry Pi DSI output. Like the real ones, it makes its DRM device
 * only once a bridge has attached.
 */

#include <linux/mod_devicetable.h>
#include <linux/platform_device.h>

#include <drm/drm_mipi_dsi.h>

#include "bridge.h"
#include "dsi.h"
#include "host.h"

static struct platform_device *sim_dsi_controller;

static int sim_dsi_attach(struct mipi_dsi_host *host, struct mipi_dsi_device *device)
{
	static const struct sim_host_output output = { .send = sim_bridge_dsi };
	struct platform_device *pdev;
	int ret;

	pdev = platform_device_alloc(sim_host_driver.driver.name, PLATFORM_DEVID_NONE);
	if (!pdev)
		return -ENOMEM;

	pdev->dev.parent = host->dev;
	device_set_of_node_from_dev(&pdev->dev, host->dev);

	ret = platform_device_add_data(pdev, &output, sizeof(output));
	if (!ret)
		ret = platform_device_add(pdev);
	if (ret)
		platform_device_put(pdev);
	else
		sim_dsi_controller = pdev;

	return ret;
}

static int sim_dsi_detach(struct mipi_dsi_host *host, struct mipi_dsi_device *device)
{
	platform_device_unregister(sim_dsi_controller);

	return 0;
}

static const struct mipi_dsi_host_ops sim_dsi_ops = {
	.attach = sim_dsi_attach,
	.detach = sim_dsi_detach,
};

static int sim_dsi_probe(struct platform_device *pdev)
{
	static struct mipi_dsi_host host = { .ops = &sim_dsi_ops };

	host.dev = &pdev->dev;

	return mipi_dsi_host_register(&host);
}

static const struct of_device_id sim_dsi_match[] = {
	{ .compatible = "test,auo-lvds-dsi" },
	{ }
};

static struct platform_driver sim_dsi_driver = {
	.probe = sim_dsi_probe,
	.driver = {
		.name = "sim-dsi",
		.of_match_table = sim_dsi_match,
		.suppress_bind_attrs = true,
	},
};

int sim_dsi_register(void)
{
	return platform_driver_register(&sim_dsi_driver);
}
